import { kindOf, reject, VlError } from "./errors";
import { type Allocator, DEFAULT_MEMORY_LIMIT, settings } from "./settings";

export type NumberArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export interface ArrayType<T extends NumberArray> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  new (length: number): T;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

// WebAssembly addresses 4 GiB, of which a kernel keeps a little for itself.
const ADDRESSABLE_BYTES = 4293918720;

/**
 * Supplies the buffers of all results from now on; `null` restores the default.
 * @example setAllocator((bytes) => new SharedArrayBuffer(bytes));
 */
export function setAllocator(allocator: Allocator | null): void {
  if (allocator !== null && typeof allocator !== "function") {
    reject("INVALID_INPUT", "allocator", "a function or null", allocator);
  }
  settings().allocator = allocator;
}

/**
 * Bounds the working memory of one call. The default, which `null` restores, is 2 GiB.
 * A larger limit than WebAssembly can address counts as just under 4 GiB.
 */
export function setMemoryLimit(bytes: number | null): void {
  if (bytes !== null && !(typeof bytes === "number" && bytes > 0)) {
    reject("INVALID_INPUT", "The memory limit", "a positive number of bytes or null", bytes);
  }
  settings().memoryLimit = Math.min(bytes ?? DEFAULT_MEMORY_LIMIT, ADDRESSABLE_BYTES);
  releaseMemory();
}

/** Drops the memory that kernels keep between calls. Results stay valid, and the next call just works. */
export function releaseMemory(): void {
  settings().caches.clear();
}

export function memoryLimit(): number {
  return settings().memoryLimit;
}

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 20) return `${Math.ceil(bytes)} bytes`;
  const steps = bytes < 2 ** 26 ? 10 : 1;
  return `${Math.ceil((steps * bytes) / 2 ** 20) / steps} MiB`;
}

/** Refuses a job that needs more than the memory limit. */
export function checkMemory(job: string, bytes: number): void {
  if (bytes <= memoryLimit()) return;
  const remedy = bytes <= ADDRESSABLE_BYTES ? ", or raise the limit with setMemoryLimit" : "";
  throw new VlError(
    "LIMIT_EXCEEDED",
    `${job} needs at least ${formatBytes(bytes)} of memory, and the limit is ${formatBytes(memoryLimit())}. ` +
      `Use a smaller input${remedy}.`,
  );
}

/** `allocate` for a result that will be written in full, so that a reused buffer is not cleared first. */
export function allocateUnfilled<T extends NumberArray>(Type: ArrayType<T>, length: number): T {
  const { allocator } = settings();
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (!allocator) {
    try {
      return new Type(length);
    } catch (cause) {
      throw new VlError("LIMIT_EXCEEDED", `This host cannot hold a result of ${formatBytes(bytes)}.`, {
        cause,
      });
    }
  }
  const buffer = allocator(bytes);
  if (!kindOf(buffer).endsWith("ArrayBuffer") || buffer.byteLength < bytes) {
    reject("INVALID_INPUT", "The allocator's result", `a buffer of at least ${bytes} bytes`, buffer);
  }
  return new Type(buffer as ArrayBuffer, 0, length);
}

/** A zeroed array for the caller to keep, from the allocator if one is set. */
export function allocate<T extends NumberArray>(Type: ArrayType<T>, length: number): T {
  const array = allocateUnfilled(Type, length);
  return settings().allocator ? (array.fill(0) as T) : array;
}

/** A copy of `values` for the caller to keep. */
export function allocateCopy<T extends NumberArray>(Type: ArrayType<T>, values: ArrayLike<number>): T {
  const copy = allocateUnfilled(Type, values.length);
  copy.set(values);
  return copy;
}

/** The constructor of a typed array, in this realm and without a subclass such as `Buffer`. */
export function typeOf<T extends NumberArray>(array: T): ArrayType<T> {
  return (globalThis as unknown as Record<string, ArrayType<T>>)[kindOf(array)];
}

/** Fills `whole` with `parts`, one after the other. */
export function concatenate<T extends NumberArray>(whole: T, parts: readonly NumberArray[]): T {
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
