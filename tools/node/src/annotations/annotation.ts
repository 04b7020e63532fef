// What the readers of all annotation formats give.

import { VlError } from "@vl/core";
import { NUMBER } from "../arrays/csv-cells";
import { invalidFile, type Note } from "../faults";
import type { Size } from "../images/picture";
import type { Box } from "../types";
import { counted } from "../wording";

export interface Annotation {
  box: Box;
  /** Its class, if the file has classes; and the number that stands for it, if it has one. */
  label?: string;
  classId?: string;
  /** Its values in the columns of a table that may hold classes, although their names do not say so. */
  otherLabels?: string[];
  /** The number of its points, if they were read as a polygon and might be a box with keypoints. */
  doubtfulCorners?: number;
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

/** What one file holds. */
export interface AnnotationFile {
  format: string;
  /** Whether the format has a file for each photo, rather than one for all. */
  isPerPhoto: boolean;
  photos: AnnotatedPhoto[];
}

/** A file that is being read. */
export interface Source {
  path: string;
  /** The class that the user wants, if they have said. */
  label?: string;
  note: Note;
}

export interface Point {
  x: number;
  y: number;
}

export interface LabelledPhoto extends Omit<AnnotatedPhoto, "names"> {
  path: string;
}

/** Photos, and the files that were read for them. */
export interface Listing {
  photos: LabelledPhoto[];
  files: string[];
}

export const ANNOTATION_FORMATS = "Pascal VOC, COCO, YOLO, LabelMe, CVAT, Label Studio, dlib or CSV";

/** A file in no format that is read. Inside a folder, it is passed over. */
export class UnreadFormat extends VlError {
  constructor(message: string) {
    super("INVALID_FILE", message);
  }
}

/** Classes are told apart without regard to case. */
export function labelKey(label = ""): string {
  return label.normalize("NFKC").toLowerCase();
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

export function boxAround(points: Point[]): Box {
  const least = (axis: keyof Point): number =>
    points.reduce((value, point) => Math.min(value, point[axis]), Infinity);
  const most = (axis: keyof Point): number =>
    points.reduce((value, point) => Math.max(value, point[axis]), -Infinity);
  return points.length > 0
    ? boxBetween(least("x"), least("y"), most("x"), most("y"))
    : boxBetween(0, 0, 0, 0);
}

/** The upright box around one that is rotated clockwise about `pivot`. */
export function boxAroundTurned(box: Box, degrees: number, pivot: Point): Box {
  if (degrees % 360 === 0) return box;
  const cos = Math.cos((degrees * Math.PI) / 180);
  const sin = Math.sin((degrees * Math.PI) / 180);
  const turned = (x: number, y: number): Point => ({
    x: pivot.x + cos * (x - pivot.x) - sin * (y - pivot.y),
    y: pivot.y + sin * (x - pivot.x) + cos * (y - pivot.y),
  });
  const right = box.x + box.width;
  const bottom = box.y + box.height;
  return boxAround([
    turned(box.x, box.y),
    turned(right, box.y),
    turned(right, bottom),
    turned(box.x, bottom),
  ]);
}

/** Says that shapes of these kinds, such as points and lines, have no box. */
export function noteUnboxed(kinds: string[], { path, note }: Source): void {
  if (kinds.length > 0)
    note(
      `${path}: left out ${counted(kinds.length, "shape")} of a kind that gives no box (${[...new Set(kinds)].join(", ")})`,
    );
}

/** Tools write 0, or nothing, for a size that they did not look up. */
export function sizeIn(width: unknown, height: unknown): Size | undefined {
  const size = { width: Number(width), height: Number(height) };
  return size.width > 0 && size.height > 0 ? size : undefined;
}
