export { linkTree, newForest, placePoints } from "../forest";
export { search } from "../search";
