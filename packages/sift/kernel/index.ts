export * from "./parts/frames";
export * from "./parts/match";
export { halve, samplePatch } from "./parts/regions";
