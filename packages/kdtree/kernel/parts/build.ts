export { buildTree } from "../build";
