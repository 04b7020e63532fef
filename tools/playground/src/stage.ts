// The picture, and the words under it.
import { element } from "./dom";

export interface Size {
  width: number;
  height: number;
}

export const YELLOW = "#ffd21f";
export const BLUE = "#38d9ff";

const canvas = element<HTMLCanvasElement>("picture");

/** Starts a new picture. Its lines are about two pixels wide on the screen. */
export function blankPicture({ width, height }: Size): CanvasRenderingContext2D {
  const context = Object.assign(canvas, { width, height }).getContext("2d") as CanvasRenderingContext2D;
  context.lineWidth = 2 * Math.max(width / canvas.clientWidth, height / canvas.clientHeight);
  return context;
}

export function showPicture(picture: ImageBitmap): CanvasRenderingContext2D {
  const context = blankPicture(picture);
  context.drawImage(picture, 0, 0);
  return context;
}

/** Shows two pictures at one height, and gives each one's map from its pixels to the whole. */
export function showPair(...pair: [ImageBitmap, ImageBitmap]): {
  context: CanvasRenderingContext2D;
  places: DOMMatrix[];
} {
  // A strip beside a tall photo would otherwise grow past what a canvas can hold.
  const tallest = Math.max(pair[0].height, pair[1].height);
  const scales = pair.map(({ width, height }) =>
    Math.min(tallest / height, Math.max(width, 2 * tallest) / width),
  );
  const right = Math.round(scales[0] * pair[0].width + tallest / 40);
  const context = blankPicture({ width: Math.round(right + scales[1] * pair[1].width), height: tallest });
  const places = pair.map((picture, side) => {
    const place = new DOMMatrix()
      .translate(side * right, (tallest - scales[side] * picture.height) / 2)
      .scale(scales[side]);
    context.setTransform(place);
    context.drawImage(picture, 0, 0);
    return place;
  });
  context.resetTransform();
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
