// Picks the axis to split a node on.
import { get, roundUp, set } from "@vl/core/kernel/array";
import { indexOfLeast } from "@vl/core/kernel/byte-rows";
import { demoted } from "@vl/core/kernel/vector";
import { Builder, nextRandom } from "./builder";

const MOST_SAMPLES: usize = 256;
const NO_SPREAD: u32 = 0xffffffff;

/** Four coordinates of a row as floats, less those of `origin` so that a far-off cloud keeps its precision. */
function offsetsFrom<T>(row: usize, origin: usize): v128 {
  if (sizeof<T>() === 4) return f32x4.sub(v128.load(row), v128.load(origin));
  if (sizeof<T>() === 1) {
    return f32x4.convert_i32x4_s(
      i32x4.extend_low_i16x8_s(i16x8.sub(v128.load8x8_u(row), v128.load8x8_u(origin))),
    );
  }
  return demoted(
    f64x2.sub(v128.load(row), v128.load(origin)),
    f64x2.sub(v128.load(row, 16), v128.load(origin, 16)),
  );
}

/** The spreads of every `step`th point of a range. */
function measureSpreads<T>(builder: Builder, start: usize, end: usize, step: usize): void {
  const rowBytes = builder.rowBytes;
  const first = builder.order + start * 4;
  const last = builder.order + end * 4;
  const share = f32x4.splat(1 / <f32>((end - start + step - 1) / step));
  const originOffset = load<u32>(first) * rowBytes;
  const spreads = builder.spreads;
  let column = builder.points;
  let axis: usize = 0;
  do {
    let sum = f32x4.splat(0);
    let squares = sum;
    let at = first + step * 4;
    do {
      const offsets = offsetsFrom<T>(column + load<u32>(at) * rowBytes, column + originOffset);
      sum = f32x4.add(sum, offsets);
      squares = f32x4.add(squares, f32x4.mul(offsets, offsets));
      at += step * 4;
    } while (at < last);
    const variance = f32x4.pmax(f32x4.sub(squares, f32x4.mul(f32x4.mul(sum, share), sum)), f32x4.splat(0));
    v128.store(spreads + axis * 4, v128.not(variance));
    column += 4 * sizeof<T>();
    axis += 4;
  } while (axis < builder.cols);
}

/** One of the widest axes, at random; axis 0 if the points all coincide. */
export function chooseAxis<T>(builder: Builder, start: usize, end: usize): usize {
  const padded = roundUp(builder.cols, 4);
  const step = (end - start + MOST_SAMPLES - 1) / MOST_SAMPLES;
  measureSpreads<T>(builder, start, end, step);
  let axis = indexOfLeast(builder.spreads, padded);
  // The sample may have missed the few points that differ.
  if (step > 1 && get<u32>(builder.spreads, axis) === NO_SPREAD) {
    measureSpreads<T>(builder, start, end, 1);
    axis = indexOfLeast(builder.spreads, padded);
  }
  for (let skips = nextRandom(builder) % builder.candidates; skips > 0; skips--) {
    set<u32>(builder.spreads, axis, NO_SPREAD);
    const next = indexOfLeast(builder.spreads, padded);
    if (get<u32>(builder.spreads, next) === NO_SPREAD) break;
    axis = next;
  }
  return axis;
}
