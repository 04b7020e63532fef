// The kernel of @vl/core/image and @vl/core/math.
export * from "./parts/compare";
export * from "./parts/filter";
export * from "./parts/gray";
export * from "./parts/integral";
export * from "./parts/products";
export * from "./parts/resize";
