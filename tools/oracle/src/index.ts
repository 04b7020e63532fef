export * from "./hog";
export * from "./mser";
