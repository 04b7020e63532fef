export { Heap } from "./heap";
