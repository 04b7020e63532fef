/// <reference types="vite/client" />
import astronaut from "../../../photos/astronaut.png";
import cameraman from "../../../photos/camera.png";
import cat from "../../../photos/chelsea.png";
import coffee from "../../../photos/coffee.png";
import retina from "../../../photos/retina.jpg";
import text from "../../../photos/text.png";
import box from "../../../samples/box.png";
import boxes from "../../../samples/box-in-scene.png";
import coins from "../../../samples/coins.png";
import gravel from "../../../samples/textures/test/gravel/1.jpg";
import wall from "../../../samples/wall-front.jpg";
import { type Still, shrunk } from "./photos";

export type Samples = Record<string, Still>;

const URLS = {
  Wall: wall,
  Boxes: boxes,
  Box: box,
  Coins: coins,
  Gravel: gravel,
  Astronaut: astronaut,
  Coffee: coffee,
  Cat: cat,
  Cameraman: cameraman,
  Retina: retina,
  Text: text,
};

export function loadSample(name: string, url: string): Promise<Still> {
  return shrunk({ id: name, name, source: url, isSample: true }, Infinity);
}

export async function loadSamples(): Promise<Samples> {
  const loading = Object.entries(URLS).map(async ([name, url]) => [name, await loadSample(name, url)]);
  return Object.fromEntries(await Promise.all(loading));
}
