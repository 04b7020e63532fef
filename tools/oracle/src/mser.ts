import type { MserOptions, MserStats } from "@vl/mser";
import { native, readArray, Struct } from "./native";

const FILTER = new Struct({
  ndims: "int",
  dims: "void *",
  nel: "int",
  subs: "void *",
  dsubs: "void *",
  strides: "void *",
  perm: "void *",
  joins: "void *",
  njoins: "int",
  r: "void *",
  er: "void *",
  mer: "void *",
  ner: "int",
  nmer: "int",
  rer: "int",
  rmer: "int",
  acc: "void *",
  ell: "void *",
  rell: "int",
  nell: "int",
  dof: "int",
  verbose: "int",
  delta: "int",
  maxArea: "double",
  minArea: "double",
  maxVariation: "double",
  minDiversity: "double",
  extremal: "int",
  unstable: "int",
  tooUnstable: "int",
  tooBig: "int",
  tooSmall: "int",
  duplicates: "int",
});
const STATS = ["extremal", "unstable", "tooUnstable", "tooBig", "tooSmall", "duplicates"] as const;

export type NativeMserOptions = Pick<
  MserOptions,
  "delta" | "minArea" | "maxArea" | "maxVariation" | "minDiversity"
>;

export interface NativeMser {
  seeds: Uint32Array;
  /** For each region, its mean and covariance. */
  ellipses: Float32Array;
  stats: MserStats;
}

/** VLFeat's dark regions, with ellipses. */
export function nativeMser(
  data: Uint8Array,
  dims: readonly number[],
  options: NativeMserOptions = {},
): NativeMser {
  const filter = native("void *vl_mser_new(int, const int *)")(dims.length, Int32Array.from(dims));
  // VLFeat's default of 3 / N loses regions of 3 pixels to rounding on some sizes; this means the same.
  FILTER.set(filter, { minArea: 2.5 / data.length, ...options });
  native("void vl_mser_process(void *, const uint8_t *)")(filter, data);
  native("void vl_mser_ell_fit(void *)")(filter);
  const count = FILTER.get(filter, "nmer");
  const result = {
    seeds: readArray(Uint32Array, FILTER.get(filter, "mer"), count),
    ellipses: readArray(Float32Array, FILTER.get(filter, "ell"), count * FILTER.get(filter, "dof")),
    stats: Object.fromEntries(STATS.map((name) => [name, FILTER.get(filter, name)])) as unknown as MserStats,
  };
  native("void vl_mser_delete(void *)")(filter);
  return result;
}
