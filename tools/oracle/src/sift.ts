import type { Image } from "@vl/core";
import { native, type Pointer, readArray, Struct } from "./native";

const FILTER = new Struct({
  sigman: "double",
  sigma0: "double",
  sigmak: "double",
  dsigma0: "double",
  width: "int",
  height: "int",
  octaves: "int",
  levels: "int",
  firstOctave: "int",
  sMin: "int",
  sMax: "int",
  octave: "int",
  temp: "void *",
  gaussians: "void *",
  dog: "void *",
  octaveWidth: "int",
  octaveHeight: "int",
  taps: "void *",
  tapsSigma: "double",
  tapsWidth: "size_t",
  keys: "void *",
  keyCount: "int",
  keyRoom: "int",
  peakThreshold: "double",
  edgeThreshold: "double",
  normThreshold: "double",
  magnification: "double",
  windowSize: "double",
});
// A keypoint is eight 32-bit fields: the octave, three more integers, then x, y, level and sigma as floats.
const KEY_WORDS = 8;

export interface NativeSiftOptions {
  octaves?: number;
  levels?: number;
  firstOctave?: number;
  peakThreshold?: number;
  edgeThreshold?: number;
  normThreshold?: number;
  magnification?: number;
  windowSize?: number;
}

export interface NativeSift {
  /** x, y, scale and angle for each frame. */
  frames: Float64Array;
  descriptors: Float32Array;
}

export function descriptorBytes(descriptors: Float32Array): Uint8Array {
  const bytes = new Uint8Array(descriptors.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = Math.min(255, 512 * descriptors[i]);
  return bytes;
}

function withFilter<T>(
  width: number,
  height: number,
  options: NativeSiftOptions,
  work: (filter: Pointer) => T,
): T {
  const { octaves = -1, levels = 3, firstOctave = 0, ...thresholds } = options;
  const filter = native("void *vl_sift_new(int, int, int, int, int)")(
    width,
    height,
    octaves,
    levels,
    firstOctave,
  );
  FILTER.set(filter, thresholds);
  const result = work(filter);
  native("void vl_sift_delete(void *)")(filter);
  return result;
}

function eachOctave(filter: Pointer, image: Float32Array, work: (octave: number) => void): void {
  let isOver = native("int vl_sift_process_first_octave(void *, const float *)")(filter, image);
  for (; !isOver; isOver = native("int vl_sift_process_next_octave(void *)")(filter))
    work(FILTER.get(filter, "octave"));
}

function orientationsOf(filter: Pointer, key: Float32Array): Float64Array {
  const angles = new Float64Array(4);
  return angles.subarray(
    0,
    native("int vl_sift_calc_keypoint_orientations(void *, double *, void *)")(filter, angles, key),
  );
}

function descriptorOf(filter: Pointer, key: Float32Array, angle: number): Float32Array {
  const descriptor = new Float32Array(128);
  native("void vl_sift_calc_keypoint_descriptor(void *, float *, void *, double)")(
    filter,
    descriptor,
    key,
    angle,
  );
  return descriptor;
}

type Feature = { frame: number[]; descriptor: Float32Array };

function featuresOf(filter: Pointer, key: Float32Array, angles: Iterable<number>): Feature[] {
  return Array.from(angles, (angle) => ({
    frame: [key[4], key[5], key[7], angle],
    descriptor: descriptorOf(filter, key, angle),
  }));
}

function packed(features: Feature[]): NativeSift {
  const descriptors = new Float32Array(128 * features.length);
  for (const [row, { descriptor }] of features.entries()) descriptors.set(descriptor, 128 * row);
  return { frames: Float64Array.from(features.flatMap(({ frame }) => frame)), descriptors };
}

export function nativeSift(
  { data, width, height }: Image<Float32Array>,
  options: NativeSiftOptions = {},
): NativeSift {
  return withFilter(width, height, options, (filter) => {
    const features: Feature[] = [];
    eachOctave(filter, data, () => {
      native("void vl_sift_detect(void *)")(filter);
      const keys = readArray(
        Float32Array,
        FILTER.get(filter, "keys"),
        KEY_WORDS * FILTER.get(filter, "keyCount"),
      );
      for (let at = 0; at < keys.length; at += KEY_WORDS) {
        const key = keys.subarray(at, at + KEY_WORDS);
        features.push(...featuresOf(filter, key, orientationsOf(filter, key)));
      }
    });
    return packed(features);
  });
}

/** Descriptors at given frames, in their order. */
export function nativeDescribeSift(
  { data, width, height }: Image<Float32Array>,
  frames: number[][],
  orient: boolean,
  options: NativeSiftOptions = {},
): NativeSift {
  return withFilter(width, height, options, (filter) => {
    const features: Feature[][] = [];
    eachOctave(filter, data, (octave) => {
      for (const [row, [x, y, scale, angle]] of frames.entries()) {
        const key = new Float32Array(KEY_WORDS);
        native("void vl_sift_keypoint_init(void *, void *, double, double, double)")(
          filter,
          key,
          x,
          y,
          scale,
        );
        if (new Int32Array(key.buffer)[0] === octave)
          features[row] = featuresOf(filter, key, orient ? orientationsOf(filter, key) : [angle]);
      }
    });
    return packed(features.flat());
  });
}

/** Descriptors on a field whose pixels are (modulus, angle) pairs. */
export function nativeSiftFromPolar(
  { data, width, height }: Image<Float32Array>,
  frames: number[][],
  options: NativeSiftOptions = {},
): Float32Array {
  const describe = native(
    "void vl_sift_calc_raw_descriptor(void *, const float *, float *, int, int, double, double, double, double)",
  );
  return withFilter(width, height, options, (filter) => {
    const descriptors = new Float32Array(128 * frames.length);
    for (const [row, frame] of frames.entries())
      describe(filter, data, descriptors.subarray(128 * row), width, height, ...frame);
    return descriptors;
  });
}
