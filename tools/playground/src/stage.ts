// The picture, and the words under it.
import { drawImage, type Placement } from "@vl/browser";
import type { Image } from "@vl/core";
import { element } from "./dom";

export interface Size {
  width: number;
  height: number;
}

export const YELLOW = "#ffd21f";
export const BLUE = "#38d9ff";

const canvas = element<HTMLCanvasElement>("picture");

export function blankPicture({ width, height }: Size): CanvasRenderingContext2D {
  return Object.assign(canvas, { width, height }).getContext("2d") as CanvasRenderingContext2D;
}

export function showPicture(picture: Image): CanvasRenderingContext2D {
  return drawImage(canvas, picture);
}

/** A picture as something that a canvas can scale and crop. */
export function layerOf(picture: Image): OffscreenCanvas {
  return drawImage(new OffscreenCanvas(1, 1), picture).canvas;
}

/** Shows two pictures at one height, and says where each lies. */
export function showPair(...pair: [Image, Image]): {
  context: CanvasRenderingContext2D;
  places: Required<Placement>[];
} {
  // A strip beside a tall photo would otherwise grow past what a canvas can hold.
  const tallest = Math.max(pair[0].height, pair[1].height);
  const scales = pair.map(({ width, height }) =>
    Math.min(tallest / height, Math.max(width, 2 * tallest) / width),
  );
  const right = Math.round(scales[0] * pair[0].width + tallest / 40);
  const context = blankPicture({ width: Math.round(right + scales[1] * pair[1].width), height: tallest });
  const places = pair.map((picture, side) => {
    const scale = scales[side];
    const place = { x: side * right, y: (tallest - scale * picture.height) / 2, scale };
    context.drawImage(layerOf(picture), place.x, place.y, scale * picture.width, scale * picture.height);
    return place;
  });
  return { context, places };
}

/** Where a pointer is, from 0 to 1 across and down the picture, whatever the zoom. */
export function pointerShare({ clientX, clientY }: PointerEvent): [x: number, y: number] {
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const scale = Math.min(width / canvas.width, height / canvas.height);
  const share = (offset: number, side: number): number =>
    Math.min(1, Math.max(0, 0.5 + offset / (scale * side)));
  return [share(clientX - x - width / 2, canvas.width), share(clientY - y - height / 2, canvas.height)];
}

export function say(id: "status" | "problem" | "note", text: string): void {
  element(id).textContent = text;
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

export function sayFound(summary: string, milliseconds: number, { width, height }: Size): void {
  say("status", `${summary} in ${duration(milliseconds)}, on ${width} × ${height} pixels`);
}
