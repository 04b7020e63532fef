export { boxFault } from "@vl/core/authoring";
export {
  EVALUATION_THRESHOLD,
  type Evaluation,
  evaluateDetections,
  evaluateDetector,
  type PhotoDetections,
} from "./evaluate";
export type { Example } from "./examples";
export { type TrainDetectorOptions, type TrainedDetector, trainDetector } from "./train";
export { TrainingSet } from "./training-set";
