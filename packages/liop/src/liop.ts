import type { Matrix, MatrixLike } from "@vl/core";
import {
  allocate,
  checkMatrix,
  checkMemory,
  checkOptionNames,
  integerOption,
  numberOption,
  positiveOption,
  reject,
  rejectCell,
} from "@vl/core/authoring";
import { type KernelArena, kernel, newJob } from "./generated/kernel";
import { type Offset, putPlaces, supportOf } from "./support";

/** The options of `liop`. */
export interface LiopOptions {
  /** The number of samples on the circle around each pixel, from 2 to 8. Default 4. */
  neighbours?: number;
  /** The number of equal groups into which the pixels are divided by intensity. Default 6. */
  bins?: number;
  /** The radius of that circle, in pixels. Default 6. */
  radius?: number;
  /** Two samples count as different above this gap. If negative, it is a share of the patch's range. Default −5/255. */
  threshold?: number;
}

type PatchSamples = Float32Array | Float64Array | Uint8Array | Uint16Array;

interface Plan extends Required<LiopOptions> {
  side: number;
  support: Offset[];
}

const MAX_SIDE = 1001;
const MAX_FLOAT = 3.4e38;

function factorial(count: number): number {
  return count < 2 ? 1 : count * factorial(count - 1);
}

function readOptions(options: LiopOptions): Required<LiopOptions> {
  checkOptionNames(options, ["neighbours", "bins", "radius", "threshold"]);
  const { neighbours = 4, bins = 6, radius = 6, threshold = -5 / 255 } = options;
  return {
    neighbours: integerOption("neighbours", neighbours, 2, 8),
    bins: integerOption("bins", bins, 1),
    radius: Math.fround(positiveOption("radius", radius)),
    threshold: numberOption("threshold", threshold, -MAX_FLOAT, MAX_FLOAT),
  };
}

function planFor(cols: number, settings: Required<LiopOptions>): Plan {
  const side = Math.sqrt(cols);
  if (side % 2 !== 1 || side > MAX_SIDE) {
    const wanted = `the square of an odd side of at most ${MAX_SIDE}, such as 41² = 1681`;
    reject("INVALID_INPUT", "patches.cols", wanted, cols, "Each row is one square patch.");
  }
  const { radius, bins } = settings;
  if (radius > side >> 1)
    reject("INVALID_OPTION", "radius", `at most ${side >> 1} for patches of ${side} × ${side}`, radius);
  const support = supportOf(side, radius);
  if (bins > support.length)
    reject("INVALID_OPTION", "bins", `at most ${support.length}, the number of pixels that vote`, bins);
  return { ...settings, side, support };
}

function describeAll(
  arena: KernelArena,
  patches: Matrix<PatchSamples>,
  { side, support, neighbours, bins, radius, threshold }: Plan,
  descriptors: Matrix<Float32Array>,
): void {
  const centre = side >> 1;
  const job = newJob(arena, {
    side,
    neighbours,
    orders: factorial(neighbours),
    bins,
    threshold,
    pixels: support.length,
    support: arena.put(Uint32Array.from(support, ({ x, y }) => (y + centre) * side + x + centre)),
    places: putPlaces(arena, support, side, neighbours, radius),
  });
  const pair = arena.reserve(8 * patches.cols);
  const described = arena.reserve(8 * descriptors.cols);
  const floats = arena.view(Float32Array, pair, 2 * patches.cols);
  for (let row = 0; row < patches.rows; row += 2) {
    const count = Math.min(2, patches.rows - row);
    const first = row * patches.cols;
    floats.set(patches.data.subarray(first, first + count * patches.cols));
    if (!arena.exports.describePatches(job, pair, count, described)) {
      const index = first + floats.findIndex((value) => !Number.isFinite(value));
      rejectCell("patches", index, patches.cols, "finite as a 32-bit float", patches.data[index]);
    }
    descriptors.data.set(
      arena.view(Float32Array, described, count * descriptors.cols),
      row * descriptors.cols,
    );
  }
}

/**
 * Describes square patches by local intensity order patterns. Each row of the result has unit length, and
 * `bins` × `neighbours`! components: 144 by default.
 * @example const descriptors = liop(covdetPatches(image, frames, { extent: 4, smoothing: 0.5 }));
 */
export function liop(
  patches: MatrixLike<Float32Array | Float64Array | Uint8Array | Uint16Array>,
  options: LiopOptions = {},
): Matrix<Float32Array<ArrayBuffer>> {
  const matrix = checkMatrix<PatchSamples>("patches", patches, [
    Float32Array,
    Float64Array,
    Uint8Array,
    Uint16Array,
  ]);
  const settings = readOptions(options);
  const { rows } = matrix;
  const cols = settings.bins * factorial(settings.neighbours);
  if (rows === 0) return { data: allocate(Float32Array, 0), rows, cols };
  const plan = planFor(matrix.cols, settings);
  const job = `liop on ${rows} patches of ${plan.side} × ${plan.side}`;
  checkMemory(job, 4 * rows * cols);
  const descriptors = { data: allocate(Float32Array, rows * cols), rows, cols };
  kernel.run(job, (arena) => describeAll(arena, matrix, plan, descriptors));
  return descriptors;
}
