export { boxFault } from "@vl/core/authoring";
export {
  type Box,
  type Detection,
  decodeHogDetector,
  encodeHogDetector,
  type HogDetectAsyncOptions,
  type HogDetectOptions,
  type HogDetector,
  hogDetect,
  hogDetectAsync,
} from "@vl/hog";
export { evaluateDetectorAsync, trainDetectorAsync } from "./async";
export type { HeldOutAccuracy } from "./calibrate";
export { EVALUATION_THRESHOLD, type EvaluateAsyncOptions, evaluateDetector } from "./evaluate";
export type { Example } from "./examples";
export { type Evaluation, evaluateDetections, type PhotoDetections } from "./precision";
export {
  type TrainDetectorAsyncOptions,
  type TrainDetectorOptions,
  type TrainedDetector,
  trainDetector,
} from "./train";
export { TrainingSet } from "./training-set";
