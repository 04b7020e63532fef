import { searchIndex } from "@vl/search";
import type { Service } from "../work/team";
import { neighboursOf } from "./neighbours";
import { describePhoto, wordImagesOf, wordsOfPhoto } from "./photo-collection";
import { closerView, firstView, hitsForView, tiltedView } from "./views";
import { joinNodes, trainBranch, trainRoot } from "./vocabulary";

export const service: Service = {
  describePhoto,
  trainRoot,
  trainBranch,
  joinNodes,
  wordImagesOf,
  wordsOfPhoto,
  searchIndex,
  firstView,
  tiltedView,
  closerView,
  hitsForView,
  neighboursOf,
};
