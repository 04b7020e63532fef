export { useKernel } from "./generated/kernel";
export { kernelMap } from "./kernel-map";
export { decodeSvm, encodeSvm } from "./model";
export { svmPredict, svmScores } from "./predict";
export { svm } from "./svm";
export { svmAsync } from "./svm-async";
export type {
  KernelMapOptions,
  SvmAsyncOptions,
  SvmData,
  SvmLoss,
  SvmModel,
  SvmOptions,
  SvmResult,
} from "./types";
