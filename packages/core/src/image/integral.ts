import { checkSamples } from "../authoring/floats";
import { kindOf } from "../errors";
import { integralKernel } from "../generated/kernel";
import { allocateUnfilled, type NumberArray, typeOf } from "../memory";
import type { Image, Samples } from "../types";
import { ALL_SAMPLES, checkImage } from "../validate";

type Summable = Samples | Int32Array | Uint32Array;
type Sums<T extends Summable> = T extends Uint8Array | Uint8ClampedArray | Uint16Array
  ? Uint32Array<ArrayBuffer>
  : ReturnType<T["slice"]>;

// Few enough to stay in the cache between the copy in and the copy out.
const BAND_PIXELS = 32768;

function sumInKernel(data: Samples, width: number, height: number, sums: NumberArray): void {
  integralKernel.run(`integralImage on ${width} × ${height} pixels`, (arena) => {
    const rows = Math.ceil(BAND_PIXELS / width);
    const source = arena.reserve(rows * width);
    const above = arena.reserve(4 * (rows + 1) * width + 32);
    const band = arena.view(Uint32Array, above, (rows + 1) * width).fill(0, 0, width);
    for (let top = 0; top < height; top += rows) {
      const count = Math.min(rows, height - top) * width;
      arena.view(typeOf(data), source, count).set(data.subarray(top * width, top * width + count));
      arena.exports.sumRows(source, width, count / width, above);
      sums.set(band.subarray(width, width + count), top * width);
      band.copyWithin(0, count, count + width);
    }
  });
}

/**
 * At each pixel, the sum of each channel over all pixels above and to its left, itself included. 8- and
 * 16-bit samples sum into a `Uint32Array`, and others in their own type. Integer sums wrap, which leaves
 * the sum over any box right as long as that fits.
 */
export function integralImage<T extends Summable>(image: Image<T>): Required<Image<Sums<T>>> {
  const { data, width, height, channels } = checkImage(
    "image",
    image as Image,
    [...ALL_SAMPLES, "Int32Array", "Uint32Array"],
    Infinity,
  );
  if (kindOf(data).startsWith("Float")) checkSamples("image.data", data, width, Number.MAX_VALUE, channels);
  const Type = typeOf<NumberArray>(data.BYTES_PER_ELEMENT < 4 ? new Uint32Array(0) : data);
  const sums = allocateUnfilled(Type, data.length);
  const result = { data: sums as Sums<T>, width, height, channels };
  const isWorthKernel =
    data.BYTES_PER_ELEMENT === 1 && channels === 1 && width >= 8 && data.length > BAND_PIXELS;
  if (isWorthKernel && integralKernel.canRun(10 * (BAND_PIXELS + width))) {
    sumInKernel(data, width, height, sums);
    return result;
  }
  // In the result's type, so that each step rounds or wraps as VLFeat's does.
  const running = new Type(channels);
  const stride = width * channels;
  for (let y = 0, at = 0; y < height; y++) {
    running.fill(0);
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < channels; channel++, at++) {
        running[channel] += data[at];
        sums[at] = y > 0 ? sums[at - stride] + running[channel] : running[channel];
      }
    }
  }
  return result;
}
