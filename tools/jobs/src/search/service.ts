import { searchIndex } from "@vl/search";
import type { Service } from "../work/team";
import { neighboursOf } from "./neighbours";
import { describePhoto, wordImagesOf } from "./photo-collection";
import { closerView, firstSearch, hitsForView, tiltedView } from "./views";
import { joinNodes, trainBranch, trainRoot } from "./vocabulary";

export const service: Service = {
  describePhoto,
  trainRoot,
  trainBranch,
  joinNodes,
  wordImagesOf,
  searchIndex,
  firstSearch,
  tiltedView,
  closerView,
  hitsForView,
  neighboursOf,
};
