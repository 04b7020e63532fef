export { descend, loadTree } from "./parts/descend";
export * from "./parts/train";
