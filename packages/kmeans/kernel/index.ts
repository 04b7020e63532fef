// The solver is core's, which @vl/gmm shares. This adds the sums of VLAD.
import { bump, get } from "@vl/core/kernel/array";
import { loadDoubles } from "@vl/core/kernel/vector";

export {
  areWithin,
  assignRows,
  averageClusters,
  newClustering,
  regroup,
  spreadFrom,
} from "@vl/core/kernel/lloyd/index";

function addAs<T>(
  rows: usize,
  count: usize,
  stride: usize,
  centres: usize,
  assignments: usize,
  sums: usize,
  sizes: usize,
): void {
  const values = stride / sizeof<T>();
  for (let row: usize = 0; row < count; row++) {
    const centre = get<u32>(assignments, row);
    bump<u32>(sizes, centre, 1);
    for (let at: usize = 0; at < values; at += 2) {
      const offset = at * sizeof<T>();
      const residual = f64x2.sub(
        loadDoubles<T>(rows + row * stride + offset),
        loadDoubles<T>(centres + centre * stride + offset),
      );
      const sum = sums + (centre * values + at) * 8;
      v128.store(sum, f64x2.add(v128.load(sum), residual));
    }
  }
}

/** Adds each row less its centre to that centre's padded row of f64 in `sums`, and counts it (u32) in `sizes`. */
export function addResiduals(
  rows: usize,
  count: usize,
  stride: usize,
  centres: usize,
  assignments: usize,
  sums: usize,
  sizes: usize,
  isDouble: bool,
): void {
  if (isDouble) addAs<f64>(rows, count, stride, centres, assignments, sums, sizes);
  else addAs<f32>(rows, count, stride, centres, assignments, sums, sizes);
}
