import type { Matrix } from "@vl/core";
import { native, type Pointer, seedNative } from "./native";

const FLOAT32 = 1;
const SQUARED_L2 = 1;

/** A forest built by VLFeat, over float32 points that it does not copy. It lives until `free`. */
export class NativeForest {
  private readonly forest: Pointer;
  readonly points: Float32Array;

  constructor(
    { data, rows, cols }: Matrix<Float32Array>,
    trees: number,
    split: "median" | "mean" = "median",
    seed = 0,
  ) {
    this.points = data;
    this.forest = native("void *vl_kdforest_new(uint32_t, size_t, size_t, int)")(
      FLOAT32,
      cols,
      trees,
      SQUARED_L2,
    );
    native("void vl_kdforest_set_thresholding_method(void *, int)")(this.forest, Number(split === "mean"));
    seedNative(seed);
    native("void vl_kdforest_build(void *, size_t, const float *)")(this.forest, rows, data);
  }

  /** A budget of 0 is an exact search. */
  query(
    { data, rows }: Matrix<Float32Array>,
    k: number,
    budget: number,
  ): { indices: Int32Array; distances: Float32Array } {
    const indices = new Int32Array(rows * k);
    const distances = new Float32Array(rows * k);
    native("void vl_kdforest_set_max_num_comparisons(void *, size_t)")(this.forest, budget);
    native("size_t vl_kdforest_query_with_array(void *, int32_t *, size_t, size_t, float *, const float *)")(
      this.forest,
      indices,
      k,
      rows,
      distances,
      data,
    );
    return { indices, distances };
  }

  free(): void {
    native("void vl_kdforest_delete(void *)")(this.forest);
  }
}

export function floatMatrix({ data, rows, cols }: Matrix<ArrayLike<number>>): Matrix<Float32Array> {
  return { data: Float32Array.from(data), rows, cols };
}
