import type { Service } from "../work/team";
import { neighboursOf } from "./neighbours";
import { collect, type DescribedPhoto, describePhoto } from "./photo-collection";
import { closerView, firstSearch, hitsForView, tiltedView } from "./views";

/** `advance` gets the share of `collect` that is done. */
export function service(advance: (share: number) => void): Service {
  return {
    describePhoto,
    collect: (photos: DescribedPhoto[], seed: number) => collect(photos, seed, advance),
    firstSearch,
    tiltedView,
    closerView,
    hitsForView,
    neighboursOf,
  };
}
