// The steps of the jobs, for vl's own tools. None of this is promised to stay.
export { tally } from "./classify/evaluate";
export { checkClasses, checkKnownLabel } from "./classify/examples";
export { CLASSIFIED_SIDE } from "./classify/reduce";
export { type Runner, searchElsewhere, THIS_THREAD, workerRunner } from "./search/elsewhere";
export { fullSizeOf, WORKING_SIDE } from "./search/features";
export { Groups } from "./search/groups";
export { checkedHits, type QueryWords } from "./search/hits";
export { outlineOf } from "./search/outline";
export {
  checkPhoto,
  describePhoto,
  FEATURES_SHARE,
  PHOTO_SHAPE,
  wordsOfPhoto,
} from "./search/photo-collection";
export { planSearch } from "./search/search";
export type { QueryView } from "./search/types";
export { hitsForView, wordsOfView } from "./search/views";
export {
  countFeatures,
  DESCRIPTOR_BYTES,
  MOST_TRAINING_FEATURES,
  TrainingSample,
  trainOnSample,
} from "./search/vocabulary";
export { all, task } from "./work/steps";
export { checkStream, copiesOf, knownLength } from "./work/stream";
