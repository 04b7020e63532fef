// For the authors of @vl packages: running a kernel on other threads, in Node and in browsers.
export { ASYNC_OPTION_NAMES, type AsyncOptions, type Remote, readAsyncOptions } from "./crew";
export { onWorker, shareOut, withWorkers } from "./remote";
export { serve } from "./serve";
export { snapshot } from "./snapshot";
