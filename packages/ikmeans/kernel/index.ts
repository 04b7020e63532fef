export { areEqual, expectQueries, findNearest, searchAmong } from "./parts/assign";
export * from "./parts/train";
