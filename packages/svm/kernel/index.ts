export * from "./parts/map";
export * from "./parts/score";
export * from "./parts/train";
