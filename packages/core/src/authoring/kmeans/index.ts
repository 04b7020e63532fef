// For the authors of @vl packages: the one solver behind @vl/ikmeans and @vl/hikmeans.
export {
  checkAssignable,
  checkTrainingData,
  KMEANS_OPTION_NAMES,
  type KmeansOptions,
  type KmeansSettings,
  readKmeansOptions,
  shouldUseBounds,
} from "./options";
export { type ShardService, shardService, trainOnShards } from "./shards";
export {
  allRows,
  type KmeansKernel,
  type OnIteration,
  putTable,
  Solver,
  type Table,
  type Trained,
} from "./solver";
export { startFromData } from "./start";
