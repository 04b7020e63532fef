import type { Matrix } from "@vl/core";
import { allocate, checkMemory } from "@vl/core/authoring";
import { axesOf, type Frame } from "./frame";
import type { KernelArena } from "./generated/kernel";
import { newPatch, type Patch, type PatchGeometry, putWeights } from "./patches";
import type { ScaleSpace } from "./scale-space";

type Descriptors = Matrix<Float32Array<ArrayBuffer>>;

const SIFT_GEOMETRY = { resolution: 15, extent: 7.5, smoothing: 1 };
/** In samples of the patch. */
const CELL_SIZE = 6;
const WINDOW_CELLS = 2;
const SIFT_LENGTH = 128;

/** `write` gets each frame's row while the patch holds that frame. */
function describeEach(
  patch: Patch,
  frames: Frame[],
  cols: number,
  write: (row: Float32Array) => void,
): Descriptors {
  checkMemory(patch.arena.job, 4 * frames.length * cols);
  const data = allocate(Float32Array, frames.length * cols);
  for (const [row, frame] of frames.entries()) {
    patch.cut(frame, frame.shape, axesOf(frame.shape).short);
    write(data.subarray(row * cols, (row + 1) * cols));
  }
  return { data, rows: frames.length, cols };
}

export function patchesOf(
  arena: KernelArena,
  space: ScaleSpace,
  frames: Frame[],
  geometry: PatchGeometry,
): Descriptors {
  const patch = newPatch(arena, space, geometry);
  const { side, stride } = patch;
  const samples = arena.view(Float32Array, patch.address, side * stride);
  return describeEach(patch, frames, side * side, (row) => {
    for (let y = 1; y < side; y++) samples.copyWithin(y * side, y * stride, y * stride + side);
    row.set(samples.subarray(0, row.length));
  });
}

/** exp(−z) as VLFeat's SIFT has it: interpolated in a table. */
function tabulatedExp(z: number): number {
  const step = 25 / 256;
  const below = Math.floor(z / step);
  return Math.exp(-below * step) * (1 + (z / step - below) * Math.expm1(-step));
}

export function siftDescriptorsOf(arena: KernelArena, space: ScaleSpace, frames: Frame[]): Descriptors {
  const patch = newPatch(arena, space, SIFT_GEOMETRY);
  const window = putWeights(patch, (x, y) =>
    tabulatedExp((x * x + y * y) / (2 * (WINDOW_CELLS * CELL_SIZE) ** 2)),
  );
  const shareOf = (sample: number, cell: number): number =>
    Math.max(0, 1 - Math.abs((sample - patch.resolution) / CELL_SIZE - cell + 1.5));
  const cellShares = arena.put(
    Float32Array.from({ length: 4 * patch.side }, (_, at) => shareOf(at >> 2, at & 3)),
  );
  const descriptor = arena.reserve(4 * SIFT_LENGTH);
  return describeEach(patch, frames, SIFT_LENGTH, (row) => {
    arena.exports.describePatch(patch.address, patch.side, window, cellShares, descriptor);
    row.set(arena.view(Float32Array, descriptor, SIFT_LENGTH));
  });
}
