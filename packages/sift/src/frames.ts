// A caller's own frames, and their places in the scale space.
import { VlError } from "@vl/core";
import { checkLength, checkMatrix, checkObject, reject, rejectCell } from "@vl/core/authoring";
import type { Keypoint } from "./features";
import type { SiftSettings } from "./options";
import { BASE_SCALE } from "./schedule";
import type { SiftFrames } from "./types";

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

/** The frames as they were given, at octave 0. */
export function readFrames(at: SiftFrames): Keypoint[] {
  checkObject("at", at, "{ frames }, such as a result of sift");
  const { data, rows, cols } = checkMatrix<Float64Array | Float32Array>("at.frames", at.frames, [
    Float64Array,
    Float32Array,
  ]);
  if (rows > 0 && cols !== 4) reject("INVALID_INPUT", "at.frames.cols", "4: x, y, scale and angle", cols);
  const bad = data.findIndex(
    (value, index) => !Number.isFinite(Math.fround(value)) || (index % 4 === 2 && Math.fround(value) <= 0),
  );
  if (bad >= 0) rejectCell("at.frames", bad, 4, bad % 4 === 2 ? "a positive scale" : "finite", data[bad]);
  return Array.from({ length: rows }, (_, source) => {
    const [x, y, scale, angle] = data.subarray(4 * source, 4 * source + 4);
    return { x, y, scale, angle, octave: 0, level: 0, source, contrast: 0 };
  });
}

function checkPlaces(
  name: string,
  places: ArrayLike<number> | undefined,
  rows: number,
  low: number,
  high: number,
): void {
  if (typeof places !== "object" || !places)
    throw new VlError("INVALID_INPUT", "Give at.octaves and at.levels together, or neither.");
  checkLength(name, places, [rows]);
  const bad = Array.from(places).findIndex(
    (place) => !Number.isInteger(place) || place < low || place > high,
  );
  if (bad >= 0)
    reject(
      "INVALID_INPUT",
      `${name}[${bad}]`,
      `from ${low} to ${high}`,
      places[bad],
      "Pass the options that the frames were found with.",
    );
}

/** The frames in float32, each at its given octave and level or else at the one nearest its scale. */
export function placeFrames(at: SiftFrames, { firstOctave, octaves, levels }: SiftSettings): Keypoint[] {
  const keypoints = readFrames(at);
  const lastOctave = firstOctave + octaves - 1;
  if (at.octaves !== undefined || at.levels !== undefined) {
    checkPlaces("at.octaves", at.octaves, keypoints.length, firstOctave, lastOctave);
    checkPlaces("at.levels", at.levels, keypoints.length, 1, levels);
  }
  if (octaves === 0) return [];
  return keypoints.map(({ x, y, scale, angle, source }) => {
    const steps = levels * Math.log2(scale / BASE_SCALE);
    const octave = at.octaves?.[source] ?? clamp(Math.floor((steps - 0.5) / levels), firstOctave, lastOctave);
    const level = at.levels?.[source] ?? clamp(Math.floor(steps - levels * octave + 0.5), 1, levels);
    return {
      x: Math.fround(x),
      y: Math.fround(y),
      scale: Math.fround(scale),
      angle,
      octave,
      level,
      source,
      contrast: 0,
    };
  });
}
