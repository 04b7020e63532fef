// What the readers of all annotation formats give.

import { NUMBER } from "../arrays/csv-cells";
import { encodingOf, MAX_TEXT_BYTES } from "../arrays/text";
import { invalidFile, pastLimit } from "../faults";
import { readBytes } from "../files/byte-reader";
import type { Size } from "../images/picture";
import type { Box } from "../types";

export interface Annotation {
  box: Box;
  /** Its class, if the file has classes; and the number that stands for it, if it has one. */
  label?: string;
  classId?: string;
  /** Marked difficult or crowd. */
  isIgnored: boolean;
  /** The file and the row, for messages. */
  where: string;
}

export interface AnnotatedPhoto {
  /** The annotation file, and the place in it that names the photo. */
  source: string;
  where: string;
  /** What the photo may be called, the likeliest first. An extension may be missing. */
  names: string[];
  /** The size of the photo that the boxes were drawn on, if the file says. */
  size?: Size;
  /** Whether the boxes are in fractions of the photo's sides. */
  isRelative?: boolean;
  annotations: Annotation[];
}

/** By its byte-order mark or its XML declaration; else UTF-8, or what Windows writes if it is not that. */
export async function readText(path: string): Promise<string> {
  const bytes = await readBytes(path);
  if (bytes.length > MAX_TEXT_BYTES) throw pastLimit("an annotation file may have at most 400 MiB");
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(
    bytes.toString("latin1", 0, 200),
  )?.[1];
  let text: string;
  try {
    text = new TextDecoder(declared ?? encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // UTF-8 with a stray byte still has well-formed accents, which a code page hardly ever makes.
    text = new TextDecoder().decode(bytes);
    if (!/[\u00a0-\ufffc]/.test(text)) text = new TextDecoder("windows-1252").decode(bytes);
  }
  // Old Windows tools end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

export function linesIn(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

/** A number as a file spells it, perhaps with a decimal comma. `what` names it in a refusal. */
export function numberIn(value: unknown, what: string): number {
  const text =
    typeof value === "string" || typeof value === "number" ? `${value}`.trim().replace("\u2212", "-") : "";
  if (text === "") throw invalidFile(`${what} is missing`);
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(text))
    throw invalidFile(
      `${what} is ${text}, where the comma may mark thousands or decimals; write it without one`,
    );
  const plain = text.replace(",", ".");
  if (NUMBER.test(plain) && Number.isFinite(Number(plain))) return Number(plain);
  throw invalidFile(`${what} is "${text.slice(0, 40)}", which is not a number`);
}

export function flagIn(value: unknown, what: string): boolean {
  const text = `${value ?? ""}`.trim();
  if (/^(1(\.0*)?|true|yes|y)$/i.test(text)) return true;
  if (/^(|0(\.0*)?|false|no|n|unspecified)$/i.test(text)) return false;
  throw invalidFile(`${what} is "${text.slice(0, 40)}", which is neither 0 nor 1`);
}

/** A box may have been dragged from any corner. */
export function boxBetween(x1: number, y1: number, x2: number, y2: number): Box {
  return { x: Math.min(x1, x2), y: Math.min(y1, y2), width: Math.abs(x2 - x1), height: Math.abs(y2 - y1) };
}

/** Tools write 0, or nothing, for a size that they did not look up. */
export function sizeIn(width: unknown, height: unknown): Size | undefined {
  const size = { width: Number(width), height: Number(height) };
  return size.width > 0 && size.height > 0 ? size : undefined;
}
