export { addEncoded, writePosteriors } from "./parts/encode";
export * from "./parts/train";
