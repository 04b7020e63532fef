export * from "./parts/epipolar";
export * from "./parts/warp";
