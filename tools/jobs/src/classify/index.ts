export { classifyImageAsync, evaluateClassifierAsync, trainClassifierAsync } from "./async";
export { classifyImage } from "./classify";
export { evaluateClassifier } from "./evaluate";
export { decodeClassifier, encodeClassifier } from "./saved";
export { trainClassifier } from "./train";
export type * from "./types";
