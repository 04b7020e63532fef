export * from "./parts/detect";
export * from "./parts/features";
