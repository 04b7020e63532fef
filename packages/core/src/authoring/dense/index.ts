// For the authors of @vl packages: what @vl/kmeans, @vl/gmm and @vl/pca share.

export { normalise, takeSignedRoots } from "./encodings";
export { Lloyd, type LloydKernel, type Metric, type Refined } from "./lloyd";
export { dotProducts, multiplyRows, type RowList, rowListOf } from "./products";
export {
  bestRun,
  type Runs,
  type Supervision,
  supervise,
  TRAINING_OPTION_NAMES,
  type TrainingOptions,
} from "./training";
export {
  checkColumns,
  checkCount,
  checkStart,
  checkVectors,
  checkWithinRange,
  type Floats,
  type FloatType,
  floatsOf,
  floatTypeFor,
  floatTypeOfSize,
  putVectors,
  takeVectors,
  type Vectors,
  type VectorsLike,
} from "./vectors";
