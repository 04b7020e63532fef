// Where an octave's first rows come from.
import type { Image } from "@vl/core";
import { type Arena, checkSamples, kindOf, MAX_SAMPLE, paddedPlaneRow, writeGray } from "@vl/core/authoring";
import type { Exports, FramesKernelArena } from "./generated/kernel";

/** The rows of an image from `top` on, which may be all of them. `height` is that of the whole. */
export interface Strip extends Required<Image> {
  top: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Writes row `y` as floats at `target`, which has room for whole blocks. */
export type WriteRow = (y: number, target: number) => void;

export function sizeAt({ width, height }: Size, octave: number): Size {
  return { width: Math.floor(width / 2 ** octave), height: Math.floor(height / 2 ** octave) };
}

export function grayRows(
  arena: Arena<Pick<Exports, "grayRow">>,
  { data, width, channels, top }: Strip,
): WriteRow {
  const isBytes = data.BYTES_PER_ELEMENT === 1 && channels !== 2;
  const staged = arena.reserve(width * channels);
  return (y, target) => {
    const row = data.subarray((y - top) * width * channels, (y - top + 1) * width * channels);
    if (isBytes) {
      arena.view(Uint8Array, staged, row.length).set(row);
      arena.exports.grayRow(staged, channels, width, target);
    } else {
      const floats = arena.view(Float32Array, target, width);
      writeGray({ data: row, width, height: 1, channels }, floats);
      if (kindOf(data).startsWith("Float")) checkSamples("image.data", floats, width, MAX_SAMPLE, 1, y);
    }
  };
}

/** The rows of a strip that an earlier octave made, which need no check. */
export function copiedRows(arena: Arena<unknown>, { data, width, top }: Strip): WriteRow {
  return (y, target) =>
    arena.view(Float32Array, target, width).set(data.subarray((y - top) * width, (y - top + 1) * width));
}

/** The rows of an image at `octave`, before any blur. Ask for them in order. */
export function seedRows(arena: FramesKernelArena, image: Strip, octave: number): WriteRow {
  if (octave === 0) return grayRows(arena, image);
  const below = octave > 0 ? 0 : octave + 1;
  const { width, height } = sizeAt(image, below);
  const write = seedRows(arena, image, below);
  const slots = [0, 1].map(() => ({ y: -1, address: arena.reserve(paddedPlaneRow(width)) }));
  const rowAt = (y: number): number => {
    const slot = slots[y & 1];
    if (slot.y !== y) write(y, slot.address);
    slot.y = y;
    return slot.address;
  };
  const step = 2 ** octave;
  return octave > 0
    ? (y, target) => arena.exports.subsampleRow(rowAt(y * step), step, Math.floor(width / step), target)
    : (y, target) =>
        arena.exports.doubleRows(rowAt(y >> 1), rowAt(Math.min((y + 1) >> 1, height - 1)), width, target);
}
