export * from "./aib";
export * from "./dsift";
export * from "./hog";
export * from "./kmeans";
export * from "./mser";
export * from "./sift";
