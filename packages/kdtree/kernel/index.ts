// `build` makes the arrays that a forest saves; `forest` lays them out for `search`.
export { buildTree } from "./build";
export { linkTree, newForest } from "./forest";
export { search } from "./search";
