// An octave is made from top to bottom. Each image in it is a stream of rows, which makes more when it is asked
// to, and keeps only the latest unless patches will be cut from it. So most of the work stays in the cache.
import { newPlane, paddedPlaneRow, type Size, smoothingTaps } from "@vl/core/authoring";
import { blurRows, type KernelArena } from "./generated/kernel";

/** The rows that an octave advances at a time. */
export const BAND_ROWS = 16;

export interface Stream {
  /** The table of its rows' addresses. */
  plane: number;
  /** Makes the rows up to `end`. */
  reach(end: number): void;
}

/** Where an octave's streams are made. */
export interface Octave extends Size {
  arena: KernelArena;
}

/** A filter in the kernel's memory. */
export interface Filter {
  taps: number;
  radius: number;
}

export function gaussian(arena: KernelArena, deviation: number): Filter {
  const values = smoothingTaps(deviation, Math.fround);
  const taps = arena.reserve(4 * values.length);
  arena.view(Float32Array, taps, values.length).set(values);
  return { taps, radius: values.length >> 1 };
}

/** A plane in which a reader may look `history` rows back from a band. With `Infinity` it has every row. */
export function planeWith({ arena, width, height }: Octave, history: number): number {
  return newPlane(arena, height, BAND_ROWS + history, paddedPlaneRow(width));
}

/** `make` writes some rows of `plane`: never more than a band, so that its own sources need hold no more. */
export function streamOf(
  { height }: Octave,
  plane: number,
  make: (from: number, to: number) => void,
): Stream {
  let made = 0;
  const reach = (end: number): void => {
    while (made < Math.min(end, height)) {
      const from = made;
      made = Math.min(end, height, from + BAND_ROWS);
      make(from, made);
    }
  };
  return { plane, reach };
}

export function blurred(octave: Octave, source: Stream, { taps, radius }: Filter, plane: number): Stream {
  const { arena, width, height } = octave;
  const filter = { tapsX: taps, radiusX: radius, tapsY: taps, radiusY: radius };
  const call = { source: source.plane, target: plane, width, height, channels: 1, from: 0, to: 0, ...filter };
  return streamOf(octave, plane, (from, to) => {
    source.reach(to + radius);
    call.from = from;
    call.to = to;
    blurRows(arena, call);
  });
}
