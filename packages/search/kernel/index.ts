export * from "./parts/score";
export * from "./parts/words";
