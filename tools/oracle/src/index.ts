export * from "./aib";
export * from "./dsift";
export * from "./hog";
export * from "./kdtree";
export * from "./kmeans";
export * from "./mser";
export * from "./quickshift";
export * from "./sift";
