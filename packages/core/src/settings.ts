/** How important a message of the log is. */
export type LogLevel = "warn" | "info" | "debug";

/** Receives the messages of the log; see `setLogger`. */
export type Logger = (message: string, level: LogLevel) => void;

/** Returns an unused `ArrayBuffer` or `SharedArrayBuffer` of at least `byteLength` bytes. */
export type Allocator = (byteLength: number) => ArrayBufferLike;

export interface Settings {
  allocator: Allocator | null;
  memoryLimit: number;
  logger: Logger | null;
  logLevel: LogLevel;
  /** What each kernel keeps between calls, under a key of its own. */
  caches: Map<object, unknown>;
}

export const DEFAULT_MEMORY_LIMIT = 2147483648;

/** Held on the global object, so that every copy of core in a program obeys the same settings. */
export function settings(): Settings {
  const host = globalThis as unknown as Record<symbol, Settings | undefined>;
  const key = Symbol.for("vl.settings");
  host[key] ??= {
    allocator: null,
    memoryLimit: DEFAULT_MEMORY_LIMIT,
    logger: null,
    logLevel: "info",
    caches: new Map(),
  };
  return host[key];
}
