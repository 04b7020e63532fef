import type { Image } from "@vl/core";
import { type ArrayType, allocate, checkImage, checkMemory, writeGrayFloats } from "@vl/core/authoring";
import { begin, describeRow, kernel } from "./generated/kernel";
import { type Axis, layOutGrid } from "./grid";
import type { DsiftFeatures, DsiftOptions } from "./types";
import { weightsOf } from "./weights";

function centreOf({ first, step, cells, binSize }: Axis, index: number): number {
  return first + index * step + ((cells - 1) * binSize) / 2;
}

function describeGrid<T extends Uint8Array | Float32Array>(
  input: Image,
  options: DsiftOptions,
  Type: ArrayType<T>,
): DsiftFeatures<T> {
  const image = checkImage("image", input);
  const { width, height } = image;
  const grid = layOutGrid(image, options);
  const { x, y, orientations } = grid;
  const rows = x.count * y.count;
  const cols = x.cells * y.cells * orientations;
  const bytes = cols * Type.BYTES_PER_ELEMENT;
  const job = `dsift on ${width} × ${height} pixels with step ${x.step} × ${y.step}, which gives ${rows} descriptors,`;
  checkMemory(
    job,
    rows * (bytes + 20) + 4 * width * height + (rows && 32 * (cols + x.cells * y.cells * x.binSize)),
  );

  return kernel.run(job, (arena) => {
    const gray = arena.reserve(4 * width * height);
    writeGrayFloats(image, arena.view(Float32Array, gray, width * height));
    const frames = allocate(Float64Array, 2 * rows);
    const descriptors = allocate(Type, rows * cols);
    const norms = allocate(Float32Array, rows);
    const result = {
      frames: { data: frames, rows, cols: 2 },
      descriptors: { data: descriptors, rows, cols },
      norms,
    };
    if (rows === 0) return result;

    const weights = weightsOf(grid);
    const tapsX = arena.put(new Float32Array(weights.tapsX));
    const tapsY = arena.put(new Float32Array(weights.tapsY));
    const cellTaps = arena.put(new Float32Array(weights.cellTaps));
    const handle = begin(arena, {
      image: gray,
      width,
      height,
      cellsX: x.cells,
      cellsY: y.cells,
      directions: orientations,
      binX: x.binSize,
      binY: y.binSize,
      tapsX,
      tapsY,
      cellTaps,
      isShared: weights.isShared,
    });
    const rowNorms = arena.reserve(4 * x.count);
    const rowDescriptors = arena.reserve(x.count * bytes + 64);
    for (let row = 0; row < y.count; row++) {
      describeRow(arena, {
        job: handle,
        left: x.first,
        top: y.first + row * y.step,
        step: x.step,
        count: x.count,
        isRoot: grid.isRoot,
        asBytes: bytes === cols,
        descriptors: rowDescriptors,
        norms: rowNorms,
      });
      descriptors.set(arena.view(Type, rowDescriptors, x.count * cols), row * x.count * cols);
      norms.set(arena.view(Float32Array, rowNorms, x.count), row * x.count);
      for (let column = 0, at = 2 * row * x.count; column < x.count; column++) {
        frames[at++] = centreOf(x, column);
        frames[at++] = centreOf(y, row);
      }
    }
    return result;
  });
}

/**
 * SIFT descriptors of one size on a regular grid, as bytes. The image is not smoothed first.
 * @example const { descriptors } = dsift(image, { step: 4, binSize: 8 });
 */
export function dsift(image: Image, options: DsiftOptions = {}): DsiftFeatures {
  return describeGrid(image, options, Uint8Array);
}

/** `dsift` with float descriptors of unit length. */
export function dsiftFloat(
  image: Image,
  options: DsiftOptions = {},
): DsiftFeatures<Float32Array<ArrayBuffer>> {
  return describeGrid(image, options, Float32Array);
}
