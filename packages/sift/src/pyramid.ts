// Builds the Gaussian scale space a level at a time.
import type { Image } from "@vl/core";
import { writeGrayFloats } from "@vl/core/authoring";
import { double, type KernelArena, subsample } from "./generated/kernel";
import type { SiftSettings } from "./options";

export const BASE_SCALE = 1.6;
const CAMERA_BLUR = 0.5;

interface Size {
  width: number;
  height: number;
  stride: number;
}

export interface Level extends Size {
  octave: number;
  level: number;
  /** The kernel's record of the octave. */
  handle: number;
  /** The planes of this level and of the one before it; and of the two after it, if they were asked for. */
  planes: number[];
}

function sizeOf({ width, height }: Image, octave: number): Size {
  const [across, down] = [width, height].map((side) => Math.floor(side / 2 ** octave));
  // Whole blocks for the filter, and a little more so that rows do not all fall in one set of the cache.
  return { width: across, height: down, stride: Math.ceil(across / 32) * 128 + 64 };
}

/** Rounded as VLFeat rounds them, which makes every level equal to its to the bit. */
function gaussianTaps(deviation: number): Float32Array {
  const { fround } = Math;
  const radius = Math.max(1, Math.ceil(4 * deviation));
  const taps = Float32Array.from({ length: 2 * radius + 1 }, (_, i) =>
    Math.exp(-0.5 * fround(fround((i - radius) / fround(deviation)) ** 2)),
  );
  const sum = taps.reduce((total, tap) => fround(total + tap), 0);
  return taps.map((tap) => tap / sum);
}

/** Puts the first octave's unblurred samples into `target`. `spare` is another plane. */
function seed(
  arena: KernelArena,
  image: Image,
  gray: number,
  firstOctave: number,
  target: number,
  spare: number,
): void {
  const { width, height, stride } = sizeOf(image, firstOctave);
  if (firstOctave >= 0)
    subsample(arena, {
      source: gray,
      sourceStride: 4 * image.width,
      step: 2 ** firstOctave,
      target,
      stride,
      width,
      height,
    });
  let from = { ...image, stride: 4 * image.width, address: gray };
  for (let octave = -1; octave >= firstOctave; octave--) {
    const to = { ...from, ...sizeOf(image, octave), address: (octave - firstOctave) % 2 ? spare : target };
    double(arena, {
      source: from.address,
      sourceStride: from.stride,
      width: from.width,
      height: from.height,
      target: to.address,
      stride: to.stride,
    });
    from = to;
  }
}

/** Yields levels 1 to `settings.levels` of each octave. Detection needs `ahead` = 2 further planes. */
export function* eachLevel(
  arena: KernelArena,
  image: Required<Image>,
  settings: SiftSettings,
  ahead: 0 | 2,
): Generator<Level> {
  const { firstOctave, octaves, levels } = settings;
  const [planeBytes, nextBytes] = [0, 1]
    .map((step) => sizeOf(image, firstOctave + step))
    .map(({ stride, height }) => stride * height);
  const pixels = image.width * image.height;
  const gradientBytes = Math.max(2 * planeBytes, 4 * pixels);
  arena.expect((2 + ahead) * planeBytes + nextBytes + gradientBytes);
  const ring = Array.from({ length: 2 + ahead }, () => arena.reserve(planeBytes));
  const nextStart = arena.reserve(nextBytes);
  // The grey image is done with before the first gradient takes its place.
  const gradient = arena.reserve(gradientBytes);
  writeGrayFloats(image, arena.view(Float32Array, gradient, pixels));
  const planeOf = (level: number): number => ring[level % ring.length];
  const scaleOf = (level: number): number => BASE_SCALE * 2 ** (level / levels);

  for (let octave = firstOctave; octave < firstOctave + octaves; octave++) {
    const size = sizeOf(image, octave);
    if (size.width === 0 || size.height === 0) return;
    const handle = arena.exports.newOctave(
      size.width,
      size.height,
      size.stride,
      gradient,
      gradient + size.stride * size.height,
    );
    const blur = (source: number, level: number, variance: number): void => {
      const taps = gaussianTaps(Math.sqrt(variance));
      const address = arena.put(taps);
      arena.exports.blur(handle, source, planeOf(level), address, taps.length >> 1);
      arena.release(address);
    };
    const missing = BASE_SCALE ** 2 - (CAMERA_BLUR / 2 ** octave) ** 2;
    if (octave > firstOctave) {
      subsample(arena, {
        source: nextStart,
        sourceStride: size.stride,
        step: 1,
        target: ring[0],
        stride: size.stride,
        width: size.width,
        height: size.height,
      });
    } else if (missing > 0) {
      seed(arena, image, gradient, octave, ring[1], ring[0]);
      blur(ring[1], 0, missing);
    } else {
      seed(arena, image, gradient, octave, ring[0], ring[1]);
    }
    for (let made = 1; made <= levels + ahead; made++) {
      blur(planeOf(made - 1), made, scaleOf(made) ** 2 - scaleOf(made - 1) ** 2);
      if (made === levels) {
        const next = sizeOf(image, octave + 1);
        subsample(arena, {
          source: planeOf(made),
          sourceStride: size.stride,
          step: 2,
          target: nextStart,
          stride: next.stride,
          width: next.width,
          height: next.height,
        });
      }
      const level = made - ahead;
      if (level >= 1)
        yield { ...size, octave, level, handle, planes: ring.map((_, step) => planeOf(level - 1 + step)) };
    }
  }
}
