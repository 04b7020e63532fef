// An image on its way into a kernel, as rows of grey floats.
import { writeGray } from "../gray";
import type { Image } from "../types";
import type { Arena } from "./arena";
import { checkSamples, MAX_SAMPLE } from "./floats";
import { paddedPlaneRow } from "./planes";

export interface Size {
  width: number;
  height: number;
}

/** Writes row `y` as floats at `target`, which has room for whole blocks. */
export type WriteRow = (y: number, target: number) => void;

interface GrayExports {
  grayRow(source: number, channels: number, width: number, target: number): void;
  /** A quicker check of floats, for a kernel whose bundle has room for it. */
  isRowWithin?(row: number, width: number, limit: number): boolean;
}

interface ResamplingExports {
  subsampleRow(source: number, step: number, width: number, target: number): void;
  /** `isOdd` is 1 for a row that lies between two of the source. */
  doubleRows(upper: number, lower: number, width: number, target: number, isOdd: number): void;
}

/** The size of an image after it is halved `octave` times. */
export function sizeAt({ width, height }: Size, octave: number): Size {
  return { width: Math.floor(width / 2 ** octave), height: Math.floor(height / 2 ** octave) };
}

/** The rows of a checked image, whose `data` starts at row `top`. It refuses samples that are not finite. */
export function grayRows(
  arena: Arena<GrayExports>,
  { data, width, channels }: Required<Image>,
  top = 0,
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
      const mayBeBad = data.BYTES_PER_ELEMENT > 2 && !arena.exports.isRowWithin?.(target, width, MAX_SAMPLE);
      if (mayBeBad) checkSamples("image.data", floats, width, MAX_SAMPLE, 1, y);
    }
  };
}

/** The rows of an image at `octave`, before any blur: subsampled above 0, and doubled below. Ask for them in order. */
export function octaveRows(
  arena: Arena<ResamplingExports>,
  original: WriteRow,
  size: Size,
  octave: number,
): WriteRow {
  if (octave === 0) return original;
  const below = octave > 0 ? 0 : octave + 1;
  const { width, height } = sizeAt(size, below);
  const write = octaveRows(arena, original, size, below);
  const newSlot = (): { y: number; address: number } => ({
    y: -1,
    address: arena.reserve(paddedPlaneRow(width)),
  });
  const slots = [newSlot(), newSlot()];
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
        arena.exports.doubleRows(
          rowAt(y >> 1),
          rowAt(Math.min((y + 1) >> 1, height - 1)),
          width,
          target,
          y & 1,
        );
}
