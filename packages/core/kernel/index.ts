// The kernel of @vl/core/image.
export * from "./parts/filter";
export * from "./parts/gray";
export * from "./parts/integral";
export * from "./parts/resize";
