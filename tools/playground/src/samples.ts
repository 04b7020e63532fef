/// <reference types="vite/client" />
import astronaut from "../../../photos/astronaut.png";
import cameraman from "../../../photos/camera.png";
import cat from "../../../photos/chelsea.png";
import coffee from "../../../photos/coffee.png";
import retina from "../../../photos/retina.jpg";
import text from "../../../photos/text.png";
import { type Still, shrunk } from "./photos";
import { layerOf } from "./stage";

export type Samples = Record<string, Still>;

const URLS = {
  Astronaut: astronaut,
  Coffee: coffee,
  Cat: cat,
  Cameraman: cameraman,
  Retina: retina,
  Text: text,
};

// A sample's name, its centre, its scale and its turn.
const COLLAGE: [string, number, number, number, number][] = [
  ["Coffee", 230, 160, 0.66, -0.05],
  ["Cameraman", 850, 465, 0.44, 0.05],
  ["Astronaut", 140, 460, 0.46, 0.06],
  ["Cat", 710, 170, 0.96, 0.07],
  ["Cat", 495, 460, 0.88, -0.1],
];

function collage(samples: Samples): OffscreenCanvas {
  const canvas = new OffscreenCanvas(980, 620);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "#39424e";
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const [name, x, y, scale, angle] of COLLAGE) {
    const { picture } = samples[name];
    context.setTransform(scale, 0, 0, scale, x, y);
    context.rotate(angle);
    context.drawImage(layerOf(picture), -picture.width / 2, -picture.height / 2);
  }
  return canvas;
}

export async function loadSamples(): Promise<Samples> {
  const sample = (name: string, source: Still["source"]): Promise<Still> =>
    shrunk({ id: name, name, source, isSample: true }, Infinity);
  const loading = Object.entries(URLS).map(async ([name, url]) => [name, await sample(name, url)]);
  const samples: Samples = Object.fromEntries(await Promise.all(loading));
  const note = "The collage is made of turned and scaled copies of the other samples.";
  return { ...samples, Collage: { ...(await sample("Collage", collage(samples))), note } };
}
