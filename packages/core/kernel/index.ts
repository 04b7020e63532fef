// The kernel of @vl/core/image.
export * from "./parts/filter";
export * from "./parts/resize";
