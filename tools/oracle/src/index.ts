export * from "./mser";
