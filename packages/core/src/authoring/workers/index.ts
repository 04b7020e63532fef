// For the authors of @vl packages: running a kernel on other threads, in Node and in browsers.
export { type AsyncOptions, type Remote, readAsyncOptions, withWorkers } from "./remote";
export { serve } from "./serve";
