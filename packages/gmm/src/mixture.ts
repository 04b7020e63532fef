// A model in the kernel, and room for the sums that kernel/moments.ts describes.
import { type Arena, paddedRowBytes, putPaddedRows } from "@vl/core/authoring";
import type { FloatType } from "@vl/core/authoring/dense";
import { type Exports, newMixture } from "./generated/kernel";
import { LEAST_PRIOR } from "./model";
import type { GmmModel } from "./types";

/** The kernel reads rows four at a time. */
export const SPARE_ROWS = 3;
// The product of this many variances is within the range of a double; and one logarithm is faster than several.
const FACTORS_PER_LOGARITHM = 4;

function costAtMean({ variances: { data, cols }, priors }: GmmModel, mode: number): number {
  if (priors[mode] < LEAST_PRIOR) return Infinity;
  const step = data.BYTES_PER_ELEMENT === 4 ? FACTORS_PER_LOGARITHM : 1;
  let sum = cols * Math.log(2 * Math.PI);
  for (let first = 0; first < cols; first += step) {
    let product = 1;
    for (let col = first; col < Math.min(cols, first + step); col++) product *= data[mode * cols + col];
    sum += Math.log(product);
  }
  return sum / 2 - Math.log(priors[mode]);
}

export function putMixture(
  arena: Arena<Pick<Exports, "newMixture">>,
  model: GmmModel,
  Type: FloatType,
): number {
  const { rows: k, cols } = model.means;
  const scales = new Type(k * cols);
  for (let at = 0; at < scales.length; at++) scales[at] = Math.sqrt(0.5 / model.variances.data[at]);
  const offsets = new Type(paddedRowBytes(k, Type) / Type.BYTES_PER_ELEMENT).fill(Infinity);
  for (let mode = 0; mode < k; mode++) offsets[mode] = costAtMean(model, mode);
  return newMixture(arena, {
    k,
    cols,
    stride: paddedRowBytes(cols, Type),
    means: putPaddedRows(arena, model.means, Type),
    scales: putPaddedRows(arena, { data: scales, rows: k, cols }, Type),
    offsets: arena.put(offsets),
    isDouble: Type === Float64Array,
  });
}

/** How many numbers a padded row has. */
export function widthOf(cols: number, Type: FloatType): number {
  return paddedRowBytes(cols, Type) / Type.BYTES_PER_ELEMENT;
}
