export { VlError, type VlErrorCode } from "./errors";
export { toGray } from "./gray";
export { type HostInfo, hostInfo, tic, version } from "./host";
export { type Logger, type LogLevel, setLogger } from "./log";
export { type Allocator, releaseMemory, setAllocator, setMemoryLimit } from "./memory";
export { Random, type RandomOptions, type RandomState } from "./random";
export type { Image, Matrix, MatrixLike, PolarField, Progress, Samples, Volume } from "./types";
