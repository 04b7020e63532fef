// A picture holds only so many marks before they hide it and each other.

import { counted, type Note, type Size } from "@vl/node/internal";
import { Option } from "commander";
import { integerFlag } from "../flags";

export interface DrawFlags {
  drawLimit?: number;
}

// A picture is taken to be seen with this many pixels along its longer side.
const SCREEN_PIXELS = 1400;
const LEAST_RADIUS = 2;
// The share of a picture that strokes may cover, and the share of that which one mark may take on a large one.
const MOST_INK = 0.1;
const MOST_INK_EACH = 0.05;
// Even a tiny picture may have this many marks.
const FEW = 50;

export function drawLimitOption(): Option {
  return new Option("--draw-limit <count>", "the most to draw (default: as many as can be seen)").argParser(
    integerFlag(0),
  );
}

export function strokeWidth({ width, height }: Size): number {
  return Math.max(1, Math.max(width, height) / SCREEN_PIXELS);
}

export interface Marks<T> {
  /** The best first. */
  items: T[];
  noun: [one: string, many: string];
  /** Which are drawn, and the flag that finds fewer. */
  choice: string;
  flag: string;
  radiusOf(item: T): number;
  /** The length of its strokes; anything above `most` will do for one that is longer than that. */
  lengthOf(item: T, most: number): number;
}

/** The marks worth drawing on a picture. It says how many it leaves out. */
export function visible<T>(
  size: Size,
  { items, noun, choice, flag, radiusOf, lengthOf }: Marks<T>,
  { drawLimit }: DrawFlags,
  note: Note,
): T[] {
  const stroke = strokeWidth(size);
  let chosen = items.slice(0, drawLimit);
  if (drawLimit === undefined && items.length > FEW) {
    const large = items.filter((item) => radiusOf(item) >= LEAST_RADIUS * stroke);
    const allInk = (MOST_INK * size.width * size.height) / stroke;
    const most = stroke > 1 ? allInk * MOST_INK_EACH : Infinity;
    let ink = allInk;
    chosen = [];
    for (const item of large.length > 0 ? large : items) {
      if (ink <= 0 && chosen.length >= FEW) break;
      const length = lengthOf(item, most);
      if (length > most) continue;
      ink -= length;
      chosen.push(item);
    }
  }
  const left = items.length - chosen.length;
  if (left > 0)
    note(
      `drew ${counted(chosen.length, ...noun)}, ${choice}, and left out ${left.toLocaleString("en-US")}; ${flag} selects, and --draw-limit sets how many`,
    );
  return chosen;
}
