// For the authors of @vl packages: the one solver behind @vl/ikmeans and @vl/hikmeans.
export {
  checkAssignable,
  checkTrainingData,
  chooseMethod,
  KMEANS_OPTION_NAMES,
  type KmeansOptions,
  type KmeansSettings,
  readKmeansOptions,
} from "./options";
export { type ShardService, shardService, trainOnShards } from "./shards";
export {
  allRows,
  type KmeansKernel,
  type Method,
  type OnIteration,
  putTable,
  Solver,
  type Table,
  type Trained,
} from "./solver";
export { startFromData } from "./start";
