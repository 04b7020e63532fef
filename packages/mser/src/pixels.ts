import { VlError } from "@vl/core";
import { allocate, checkObject, checkSize, reject, writeGray } from "@vl/core/authoring";
import { checkGrid, type Grid } from "./grid";
import type { MserInput, Region } from "./types";

/** The region's bounding box. All work stays inside it, so a small region of a large image is cheap. */
interface Box {
  sizes: number[];
  /** The index in the image of the first sample of each row. */
  rowStarts: number[];
}

const OUTSIDE = 0;
const CANDIDATE = 1;
const MEMBER = 2;

export function mismatch(): never {
  throw new VlError(
    "INVALID_INPUT",
    "The region does not fit this image. Pass the image that mser found it in.",
  );
}

function boxOf({ dims }: Grid, { bounds }: Region): Box {
  const { min, max } = bounds ?? {};
  if (!Array.isArray(min) || !Array.isArray(max))
    reject("INVALID_INPUT", "region.bounds", "{ min, max }", bounds);
  const fits = (size: number, axis: number): boolean =>
    Number.isInteger(min[axis]) &&
    Number.isInteger(max[axis]) &&
    min[axis] >= 0 &&
    min[axis] <= max[axis] &&
    max[axis] < size;
  if (min.length !== dims.length || !dims.every(fits)) mismatch();
  const sizes = dims.map((_, axis) => max[axis] - min[axis] + 1);
  let rowStarts = [min[0]];
  let stride = 1;
  for (let axis = 1; axis < dims.length; axis++) {
    stride *= dims[axis - 1];
    const inner = rowStarts;
    rowStarts = [];
    for (let at = min[axis]; at <= max[axis]; at++)
      for (const start of inner) rowStarts.push(start + at * stride);
  }
  return { sizes, rowStarts };
}

function markCandidates({ image }: Grid, box: Box, { polarity, level }: Region): Uint8Array {
  const { data, channels } = image;
  const width = box.sizes[0];
  const marks = new Uint8Array(width * box.rowStarts.length);
  const gray = new Uint16Array(width);
  const sign = polarity === "dark" ? 1 : -1;
  for (const [row, start] of box.rowStarts.entries()) {
    writeGray(
      { data: data.subarray(start * channels, (start + width) * channels), width, height: 1, channels },
      gray,
    );
    for (let x = 0; x < width; x++)
      marks[row * width + x] = sign * gray[x] <= sign * level ? CANDIDATE : OUTSIDE;
  }
  return marks;
}

/** The rows of the box that touch `row`. */
function nearRows(sizes: number[], row: number, isFull: boolean): number[] {
  const rows = [row];
  for (let axis = 1, stride = 1; axis < sizes.length; stride *= sizes[axis++]) {
    const coordinate = Math.floor(row / stride) % sizes[axis];
    for (let i = 0, combined = isFull ? rows.length : 1; i < combined; i++) {
      if (coordinate > 0) rows.push(rows[i] - stride);
      if (coordinate + 1 < sizes[axis]) rows.push(rows[i] + stride);
    }
  }
  return rows.slice(1);
}

/** Marks the candidates that connect to `seed`, a run at a time, and returns how many there are. */
function flood(marks: Uint8Array, sizes: number[], seed: number, isFull: boolean): number {
  const width = sizes[0];
  const pending = [seed];
  let area = 0;
  while (pending.length > 0) {
    const at = pending.pop() as number;
    if (marks[at] !== CANDIDATE) continue;
    const row = Math.floor(at / width);
    const start = row * width;
    let left = at - start;
    let right = left;
    while (left > 0 && marks[start + left - 1] === CANDIDATE) left--;
    while (right + 1 < width && marks[start + right + 1] === CANDIDATE) right++;
    marks.fill(MEMBER, start + left, start + right + 1);
    area += right - left + 1;
    if (isFull) [left, right] = [Math.max(0, left - 1), Math.min(width - 1, right + 1)];
    for (const near of nearRows(sizes, row, isFull)) {
      for (let first = near * width + left, i = first; i <= near * width + right; i++) {
        if (marks[i] === CANDIDATE && (i === first || marks[i - 1] !== CANDIDATE)) pending.push(i);
      }
    }
  }
  return area;
}

/**
 * The linear indices of a region's samples, ascending. In an image, index = y × width + x.
 * @example for (const pixel of regionPixels(image, region)) mask[pixel] = 255;
 */
export function regionPixels(image: MserInput, region: Region): Uint32Array<ArrayBuffer> {
  const grid = checkGrid(image);
  checkObject("region", region, "a region found by mser");
  for (const name of ["seed", "level"] as const) checkSize(`region.${name}`, region[name], 0);
  const box = boxOf(grid, region);
  const width = box.sizes[0];
  const seedRow = box.rowStarts.findIndex((start) => region.seed >= start && region.seed < start + width);
  if (seedRow < 0) mismatch();
  const marks = markCandidates(grid, box, region);
  const seed = seedRow * width + region.seed - box.rowStarts[seedRow];
  if (flood(marks, box.sizes, seed, region.connectivity === "full") !== region.area) mismatch();

  const pixels = allocate(Uint32Array, region.area);
  let count = 0;
  for (const [row, start] of box.rowStarts.entries()) {
    for (let x = 0; x < width; x++) if (marks[row * width + x] === MEMBER) pixels[count++] = start + x;
  }
  return pixels;
}
