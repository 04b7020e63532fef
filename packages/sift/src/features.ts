// Orients and describes keypoints, and gathers the results.
import { type ArrayType, allocate, allocateCopy } from "@vl/core/authoring";
import { describe, type KernelArena } from "./generated/kernel";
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
  /** Its row among the caller's frames. */
  source: number;
}

export interface Feature extends Keypoint {
  /** Its descriptor's address in the kernel. */
  address: number;
}

const LENGTH = 128;
const FRAME_FIELDS = 6;
const TURN = 2 * Math.PI;

/** Describes keypoints from the gradient that the kernel's octave `handle` holds. Descriptors stay in the arena. */
export function describeAll(
  arena: KernelArena,
  handle: number,
  keypoints: Keypoint[],
  settings: SiftSettings & { isOwnField?: boolean },
  Type: ArrayType<Descriptors>,
): Feature[] {
  const frame = arena.reserve(8 * (FRAME_FIELDS + 4));
  let fields = arena.view(Float64Array, frame, FRAME_FIELDS + 4);
  const putFrame = ({ x, y, scale, angle, octave }: Keypoint): void => {
    const step = 2 ** octave;
    fields[0] = x / step;
    fields[1] = y / step;
    fields[2] = scale / step;
    fields[3] = angle / TURN - Math.floor(angle / TURN);
    fields[4] = Math.cos(angle);
    fields[5] = Math.sin(angle);
  };
  const features: Feature[] = [];
  for (const keypoint of keypoints) {
    // Spelled out, since spreading this many objects is slow.
    const { x, y, scale, octave, level, source } = keypoint;
    putFrame(keypoint);
    const count = settings.orient ? arena.exports.orient(handle, frame, frame + 8 * FRAME_FIELDS) : 1;
    for (let i = 0; i < count; i++) {
      const angle = settings.orient ? fields[FRAME_FIELDS + i] : keypoint.angle;
      features.push({ x, y, scale, angle, octave, level, source, address: 0 });
    }
  }
  const bytes = LENGTH * Type.BYTES_PER_ELEMENT;
  const first = arena.reserve(features.length * bytes);
  fields = arena.view(Float64Array, frame, FRAME_FIELDS);
  const { magnification, windowSize, normThreshold, isOwnField = false } = settings;
  for (const [index, feature] of features.entries()) {
    feature.address = first + index * bytes;
    putFrame(feature);
    describe(arena, {
      octave: handle,
      frame,
      magnification,
      windowSize,
      threshold: normThreshold,
      isOwnField,
      asBytes: bytes === LENGTH,
      target: feature.address,
    });
  }
  return features;
}

/** A feature with the address 0 gets a descriptor of zeros. */
export function gather<T extends Descriptors>(
  arena: KernelArena,
  features: Feature[],
  Type: ArrayType<T>,
): SiftFeatures<T> {
  const rows = features.length;
  const frames = allocate(Float64Array, 4 * rows);
  const descriptors = allocate(Type, LENGTH * rows);
  for (const [row, { x, y, scale, angle, address }] of features.entries()) {
    frames.set([x, y, scale, angle], 4 * row);
    if (address) descriptors.set(arena.view(Type, address, LENGTH), LENGTH * row);
  }
  return {
    frames: { data: frames, rows, cols: 4 },
    descriptors: { data: descriptors, rows, cols: LENGTH },
    octaves: allocateCopy(
      Int8Array,
      features.map(({ octave }) => octave),
    ),
    levels: allocateCopy(
      Uint8Array,
      features.map(({ level }) => level),
    ),
  };
}
