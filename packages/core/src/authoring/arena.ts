import { VlError } from "../errors";
import {
  type ArrayType,
  allocateCopy,
  checkMemory,
  formatBytes,
  memoryLimit,
  type NumberArray,
  typeOf,
} from "../memory";

const PAGE = 65536;
const ALIGNMENT = 64;

/** A kernel instance and its memory, handed out as a stack. Addresses are byte offsets. */
export class Arena<Exports> {
  readonly exports: Exports;
  /** What is being done, for the message when memory runs out. */
  job = "";
  /** The most bytes that were ever reserved at once. */
  peak = 0;
  private readonly memory: WebAssembly.Memory;
  private buffer: ArrayBuffer;
  private readonly base: number;
  private top: number;

  constructor(module: WebAssembly.Module) {
    const { exports } = new WebAssembly.Instance(module, {
      arena: {
        reserve: (bytes: number): number => this.reserve(bytes),
        release: (address: number): void => this.release(address >>> 0),
      },
    });
    this.exports = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.buffer = this.memory.buffer;
    // The kernel's constants lie in its initial pages.
    this.base = this.buffer.byteLength;
    this.top = this.base;
  }

  get used(): number {
    return this.top - this.base;
  }

  /** Refuses now, rather than halfway through, if this many further bytes would pass the limit. */
  expect(bytes: number): void {
    checkMemory(this.job, this.used + bytes);
  }

  /** Uninitialised bytes. Any reservation, a kernel's too, may invalidate earlier views. */
  reserve(bytes: number): number {
    const address = this.top;
    const size = Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    this.expect(size);
    // The slack lets a vector load run past the end of the last block.
    const shortfall = address + size + ALIGNMENT - this.buffer.byteLength;
    // Growing is slow and untouched pages are free, so take a little more than is needed.
    if (shortfall > 0) this.grow(shortfall, Math.min(this.used / 4, memoryLimit() - this.used - size), size);
    this.top += size;
    this.peak = Math.max(this.peak, this.used);
    return address;
  }

  private grow(shortfall: number, spare: number, size: number): void {
    try {
      this.memory.grow(Math.ceil((shortfall + spare) / PAGE));
      this.buffer = this.memory.buffer;
    } catch (cause) {
      if (spare <= 0) {
        const message = `${this.job} needs at least ${formatBytes(this.used + size)}, which this host refused.`;
        throw new VlError("LIMIT_EXCEEDED", message, { cause });
      }
      this.grow(shortfall, 0, size);
    }
  }

  /** Gives back the block at `address` and all later ones. */
  release(address: number): void {
    this.top = address;
  }

  view<T extends NumberArray>(Type: ArrayType<T>, address: number, length: number): T {
    // Kernels return addresses as signed integers.
    return new Type(this.buffer, address >>> 0, length);
  }

  /** Copies `values` into a new block. */
  put(values: NumberArray): number {
    const address = this.reserve(values.byteLength);
    this.view(typeOf(values), address, values.length).set(values);
    return address;
  }

  /** Copies a block out, as a result for the caller to keep. */
  take<T extends NumberArray>(Type: ArrayType<T>, address: number, length: number): T {
    return allocateCopy(Type, this.view(Type, address, length));
  }
}
