import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { set } from "@vl/core/kernel/array";

/** So far from any sample that a pixel of the margin has no weight and is nobody's parent. */
export const MARGIN_VALUE: f64 = 1e18;

/** An image as planes, with a margin on both sides of each row so that vectors need no masks. */
@unmanaged
export class Field {
  width: i32;
  height: i32;
  channels: usize;
  /** The density window reaches this far, or to the edge. */
  reachX: i32;
  reachY: i32;
  kernelSize: f64;
  margin: i32;
  /** Cells per row and per plane. */
  stride: i32;
  planeCells: usize;
  /** f64 planes: one per channel, and the density. */
  values: usize;
  density: usize;
}

export function cellOf(field: Field, x: i32, y: i32): usize {
  return y * field.stride + field.margin + x;
}

export function newField(width: i32, height: i32, channels: usize, kernelSize: f64): Field {
  const field = changetype<Field>(reserveArray<u8>(offsetof<Field>()));
  field.width = width;
  field.height = height;
  field.channels = channels;
  field.kernelSize = kernelSize;
  field.reachX = <i32>min(ceil(3 * kernelSize), <f64>width - 1);
  field.reachY = <i32>min(ceil(3 * kernelSize), <f64>height - 1);
  field.margin = field.reachX + 4;
  field.stride = width + 2 * field.margin;
  field.values = reserve(<f64>field.stride * <f64>height * <f64>channels * 8);
  field.planeCells = field.stride * height;
  field.density = reserveArray<f64>(field.planeCells);
  memory.fill(field.density, 0, field.planeCells * 8);
  return field;
}

/** Takes row `y` from interleaved doubles. */
export function setRow(field: Field, y: i32, samples: usize): void {
  for (let channel: usize = 0; channel < field.channels; channel++) {
    const row = field.values + (channel * field.planeCells + cellOf(field, 0, y)) * 8;
    for (let x = -field.margin; x < field.width + field.margin; x++) {
      set<f64>(
        row,
        x,
        x >= 0 && x < field.width ? load<f64>(samples + (x * field.channels + channel) * 8) : MARGIN_VALUE,
      );
    }
  }
}

/** For two pixels side by side: `spatial` plus their squared colour distances to the cells `offset` further on. */
export function squaredDistances(field: Field, cell: usize, offset: i32, spatial: f64): v128 {
  const planeBytes = field.planeCells * 8;
  let at = field.values + cell * 8;
  let sum = f64x2.splat(spatial);
  let left = field.channels;
  do {
    const gap = f64x2.sub(v128.load(at), v128.load(at + offset * 8));
    sum = f64x2.add(sum, f64x2.mul(gap, gap));
    at += planeBytes;
  } while (--left);
  return sum;
}
