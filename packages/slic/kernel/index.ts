export * from "./parts/segment";
export { mergeSmallPieces, putRow } from "./parts/slic";
