// The picture, and the words under it.
import { drawImage, type Placement } from "@vl/browser";
import type { Image } from "@vl/core";
import { element } from "./dom";

export interface Size {
  width: number;
  height: number;
}

/** A picture's place on a line: how far along it starts, and how far in from the side. */
interface Spot {
  start: number;
  margin: number;
  scale: number;
}

const PHONE = "(max-width: 760px) and (orientation: portrait)";

export const YELLOW = "#ffd21f";
export const BLUE = "#38d9ff";

const canvas = element<HTMLCanvasElement>("picture");
const frame = element("frame");

export function blankPicture({ width, height }: Size): CanvasRenderingContext2D {
  frame.classList.remove("stacked");
  return Object.assign(canvas, { width, height }).getContext("2d") as CanvasRenderingContext2D;
}

export function showPicture(picture: Image): CanvasRenderingContext2D {
  frame.classList.remove("stacked");
  return drawImage(canvas, picture);
}

/** A picture as something that a canvas can scale and crop. */
export function layerOf(picture: Image): OffscreenCanvas {
  return drawImage(new OffscreenCanvas(1, 1), picture).canvas;
}

/** Scales a pair to one size across the line that they lie on, and gives the length and breadth of that line. */
function lineUp(
  pair: Image[],
  along: keyof Size,
  across: keyof Size,
): { length: number; breadth: number; spots: Spot[] } {
  const breadth = Math.max(...pair.map((picture) => picture[across]));
  const gap = breadth / 40;
  let length = -gap;
  const spots = pair.map((picture) => {
    // A strip beside a tall photo would otherwise grow past what a canvas can hold.
    const scale = Math.min(breadth / picture[across], Math.max(picture[along], 2 * breadth) / picture[along]);
    const start = Math.round(length + gap);
    length = Math.round(start + scale * picture[along]);
    return { start, margin: (breadth - scale * picture[across]) / 2, scale };
  });
  return { length, breadth, spots };
}

/** Shows two pictures side by side, or on a phone one above the other, and says where each lies. */
export function showPair(...pair: [Image, Image]): {
  context: CanvasRenderingContext2D;
  places: Required<Placement>[];
} {
  const isStacked = matchMedia(PHONE).matches;
  const { length, breadth, spots } = isStacked
    ? lineUp(pair, "height", "width")
    : lineUp(pair, "width", "height");
  const context = blankPicture(
    isStacked ? { width: breadth, height: length } : { width: length, height: breadth },
  );
  frame.classList.toggle("stacked", isStacked);
  const places = spots.map(({ start, margin, scale }) =>
    isStacked ? { x: margin, y: start, scale } : { x: start, y: margin, scale },
  );
  for (const [side, { x, y, scale }] of places.entries())
    context.drawImage(layerOf(pair[side]), x, y, scale * pair[side].width, scale * pair[side].height);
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
