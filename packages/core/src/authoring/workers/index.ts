// For the authors of @vl packages: running a kernel on other threads, in Node and in browsers.

export { breathe } from "./breathe";
export { ASYNC_OPTION_NAMES, type AsyncOptions, type Crew, type Remote, readAsyncOptions } from "./crew";
export { buffersOf } from "./messages";
export { keptModel } from "./models";
export { onWorker, shareOut, withWorkers } from "./remote";
export { serve } from "./serve";
export { adopted, canShareMemory, snapshot, withArrays } from "./snapshot";
