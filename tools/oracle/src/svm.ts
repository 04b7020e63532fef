import type { Matrix } from "@vl/core";
import { native, readArray, seedNative } from "./native";

const SDCA = 2;
const UNIFORM_WINDOW = 0;
const LOSSES = { hinge: 0, "squared-hinge": 1, logistic: 4 };
const KERNELS = { l1: 0, chi2: 1, "jensen-shannon": 2 };

export interface SvmProblem {
  lambda: number;
  loss?: keyof typeof LOSSES;
  weights?: ArrayLike<number>;
  biasMultiplier?: number;
}

export interface Hyperplane {
  weights: ArrayLike<number>;
  bias: number;
}

/** VLFeat keeps its pointers between calls, so the values must not lie on the JavaScript heap. */
function pinned(values: ArrayLike<number>): Float64Array {
  const array = new Float64Array(new ArrayBuffer(8 * values.length));
  array.set(values);
  return array;
}

/** VLFeat's SDCA solver, until its duality gap is `epsilon`. `signs` are ±1. */
export function nativeSvm(
  { data, rows, cols }: Matrix<ArrayLike<number>>,
  signs: ArrayLike<number>,
  { lambda, loss = "hinge", weights, biasMultiplier = 1 }: SvmProblem,
  epsilon: number,
): Hyperplane {
  const kept = [
    data instanceof Float64Array && data.length > 64 ? data : pinned(data),
    pinned(signs),
    pinned(weights ?? []),
  ];
  seedNative(0);
  const svm = native("void *vl_svm_new(int, double *, size_t, size_t, double *, double)")(
    SDCA,
    kept[0],
    cols,
    rows,
    kept[1],
    lambda,
  );
  native("void vl_svm_set_loss(void *, int)")(svm, LOSSES[loss]);
  native("void vl_svm_set_bias_multiplier(void *, double)")(svm, biasMultiplier);
  native("void vl_svm_set_epsilon(void *, double)")(svm, epsilon);
  native("void vl_svm_set_max_num_iterations(void *, size_t)")(svm, 5000 * rows);
  if (weights) native("void vl_svm_set_weights(void *, double *)")(svm, kept[2]);
  native("void vl_svm_train(void *)")(svm);
  const result = {
    weights: readArray(Float64Array, native("void *vl_svm_get_model(void *)")(svm), cols),
    bias: native("double vl_svm_get_bias(void *)")(svm),
  };
  native("void vl_svm_delete(void *)")(svm);
  return result;
}

/** VLFeat's homogeneous kernel map of each value, with its uniform window. */
export function nativeKernelMap(
  values: Iterable<number>,
  { kernel, order = 1, period = -1 }: { kernel: keyof typeof KERNELS; order?: number; period?: number },
): number[] {
  const map = native("void *vl_homogeneouskernelmap_new(int, double, size_t, double, int)")(
    KERNELS[kernel],
    1,
    order,
    period,
    UNIFORM_WINDOW,
  );
  const evaluate = native("void vl_homogeneouskernelmap_evaluate_d(void *, _Out_ double *, size_t, double)");
  const mapped = [...values].flatMap((value) => {
    const features = new Float64Array(2 * order + 1);
    evaluate(map, features, 1, value);
    return [...features];
  });
  native("void vl_homogeneouskernelmap_delete(void *)")(map);
  return mapped;
}
