export * from "./parts/epipolar";
export * from "./parts/structure";
export * from "./parts/warp";
