export { VlError, type VlErrorCode } from "./errors";
export { type HostInfo, hostInfo, tic, version } from "./host";
export { setLogger } from "./log";
export { releaseMemory, setAllocator, setMemoryLimit } from "./memory";
export { Random, type RandomOptions, type RandomState } from "./random";
export type { Allocator, Logger, LogLevel } from "./settings";
export { toGray } from "./to-gray";
export type { Image, Matrix, MatrixLike, PolarField, Progress, Samples, Volume } from "./types";
