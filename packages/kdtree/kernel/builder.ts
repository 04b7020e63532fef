import { xorshift } from "@vl/core/kernel/random";

@unmanaged
export class Builder {
  /** Rows of u8, f32 or f64, padded with zeros to `rowBytes`, a multiple of 32. */
  points: usize;
  cols: usize;
  rowBytes: usize;
  /** Among how many of the widest axes each split is drawn. */
  candidates: usize;
  byMean: bool;
  random: u32;
  /** u32 points, each node's together; and beside each, its f64 coordinate on the axis being split. */
  order: usize;
  keys: usize;
  /** Per axis: the complement of the bits of its f32 variance, so that the widest is the least. */
  spreads: usize;
  /** Per node: u32, u32 and f64. */
  axes: usize;
  lowSizes: usize;
  thresholds: usize;
}

export function nextRandom(builder: Builder): u32 {
  builder.random = xorshift(builder.random);
  return builder.random;
}
