// Orients and describes keypoints, and gathers the results.
import { type Arena, type ArrayType, allocate, concatenate } from "@vl/core/authoring";
import { describe, type Exports } from "./generated/kernel";
import type { SiftSettings } from "./options";
import type { SiftFeatures } from "./types";

export type Descriptors = Uint8Array<ArrayBuffer> | Float32Array<ArrayBuffer>;

export interface Keypoint {
  x: number;
  y: number;
  scale: number;
  angle: number;
  octave: number;
  level: number;
  /** Its place in the result: its row among the caller's frames, or the index of the sample at which it was found. */
  source: number;
  contrast: number;
}

/** Described frames as plain arrays, which can leave a worker cheaply. */
export interface Batch {
  /** `FIELDS` numbers for each: those of a keypoint, in their order. */
  records: Float64Array;
  descriptors: Descriptors;
}

export interface Describing extends SiftSettings {
  asFloats?: boolean;
  isOwnField?: boolean;
}

export const LENGTH = 128;
export const FIELDS = 8;
export const OCTAVE = 4;
export const LEVEL = 5;
export const SOURCE = 6;
export const CONTRAST = 7;
const FRAME_FIELDS = 6;
const MOST_ANGLES = 4;
const TURN = 2 * Math.PI;

function typeFor({ asFloats }: Describing): ArrayType<Descriptors> {
  return asFloats ? Float32Array : Uint8Array;
}

/** Describes keypoints on the kernel's level `handle`. With 0 for that, they get descriptors of zeros. */
export function describeAll(
  arena: Arena<Pick<Exports, "orient" | "describe">>,
  handle: number,
  keypoints: Keypoint[],
  settings: Describing,
): Batch {
  const { orient, magnification, windowSize, normThreshold, root, isOwnField = false } = settings;
  const Type = typeFor(settings);
  const bytes = LENGTH * Type.BYTES_PER_ELEMENT;
  const frame = arena.reserve(8 * (FRAME_FIELDS + MOST_ANGLES));
  const first = arena.reserve(keypoints.length * (orient ? MOST_ANGLES : 1) * bytes);
  const fields = arena.view(Float64Array, frame, FRAME_FIELDS + MOST_ANGLES);
  const call = {
    level: handle,
    frame,
    magnification,
    windowSize,
    threshold: normThreshold,
    isOwnField,
    isRoot: root,
    asBytes: bytes === LENGTH,
    target: first,
  };
  const records: number[] = [];
  for (const { x, y, scale, angle: given, octave, level, source, contrast } of keypoints) {
    const step = 2 ** octave;
    fields[0] = x / step;
    fields[1] = y / step;
    fields[2] = scale / step;
    const count = orient ? handle && arena.exports.orient(handle, frame, frame + 8 * FRAME_FIELDS) : 1;
    for (let i = 0; i < count; i++, call.target += bytes) {
      const angle = orient ? fields[FRAME_FIELDS + i] : given;
      fields[3] = angle / TURN - Math.floor(angle / TURN);
      fields[4] = Math.cos(angle);
      fields[5] = Math.sin(angle);
      if (handle) describe(arena, call);
      records.push(x, y, scale, angle, octave, level, source, contrast);
    }
  }
  const descriptors = arena.view(Type, first, (records.length / FIELDS) * LENGTH).slice();
  arena.release(frame);
  return { records: new Float64Array(records), descriptors: handle ? descriptors : descriptors.fill(0) };
}

export function joinBatches(batches: Batch[], settings: Describing): Batch {
  const count = batches.reduce((sum, { records }) => sum + records.length / FIELDS, 0);
  return {
    records: concatenate(
      new Float64Array(count * FIELDS),
      batches.map(({ records }) => records),
    ),
    descriptors: concatenate(
      new (typeFor(settings))(count * LENGTH),
      batches.map(({ descriptors }) => descriptors),
    ),
  };
}

/** One described frame, or `count` of them that follow each other. */
export interface Row {
  batch: Batch;
  index: number;
  count: number;
}

export function fieldOf({ batch, index }: Row, field: number): number {
  return batch.records[index * FIELDS + field];
}

export function rowsOf(batches: Batch[]): Row[] {
  const rows: Row[] = [];
  for (const batch of batches)
    for (let index = 0; index * FIELDS < batch.records.length; index++) rows.push({ batch, index, count: 1 });
  return rows;
}

/** The frames of the batches, split only where the level changes. */
export function runsOf(batches: Batch[]): Row[] {
  const runs: Row[] = [];
  for (const batch of batches) {
    const { records } = batch;
    for (let at = 0; at < records.length; at += FIELDS) {
      const goesOn =
        at > 0 &&
        records[at + LEVEL] === records[at + LEVEL - FIELDS] &&
        records[at + OCTAVE] === records[at + OCTAVE - FIELDS];
      if (goesOn) runs[runs.length - 1].count++;
      else runs.push({ batch, index: at / FIELDS, count: 1 });
    }
  }
  return runs;
}

export function gather<T extends Descriptors>(chosen: Row[], settings: Describing): SiftFeatures<T> {
  const rows = chosen.reduce((sum, { count }) => sum + count, 0);
  const frames = allocate(Float64Array, 4 * rows);
  const descriptors = allocate(typeFor(settings), LENGTH * rows) as T;
  const octaves = allocate(Int8Array, rows);
  const levels = allocate(Uint8Array, rows);
  let to = 0;
  for (const { batch, index, count } of chosen) {
    descriptors.set(batch.descriptors.subarray(LENGTH * index, LENGTH * (index + count)), LENGTH * to);
    for (let at = index * FIELDS; at < (index + count) * FIELDS; at += FIELDS, to++) {
      for (let field = 0; field < 4; field++) frames[4 * to + field] = batch.records[at + field];
      octaves[to] = batch.records[at + OCTAVE];
      levels[to] = batch.records[at + LEVEL];
    }
  }
  return {
    frames: { data: frames, rows, cols: 4 },
    descriptors: { data: descriptors, rows, cols: LENGTH },
    octaves,
    levels,
  };
}
