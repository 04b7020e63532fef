import { kindOf, reject, VlError } from "../errors";
import { log } from "../log";
import { settings } from "../settings";
import { hasSimd } from "../simd";
import { Arena } from "./arena";
import { explained } from "./faults";
import { binaryOf } from "./kernel-text";

// WebAssembly memory cannot shrink, so an instance that grew past this is left to the garbage collector.
export const LARGEST_KEPT_BYTES = 134217728;

/** Loads one package's WebAssembly binary on first use, and runs jobs on it. */
export class Kernel<Exports> {
  private readonly id: string;
  private readonly code: string;
  /** A worker whose code holds no binary is given this by the thread that hires it. */
  compiled?: WebAssembly.Module;
  private isRefused = false;

  /** `code` is the binary as text; see `binaryOf`. */
  constructor(id: string, code: string) {
    this.id = id;
    this.code = code;
  }

  private get file(): string {
    return `${this.id.split(" ")[0]}/kernel.wasm`;
  }

  private unsupported(cause: unknown): VlError {
    const message = hasSimd()
      ? "This host forbids compiling WebAssembly. Add 'wasm-unsafe-eval' to script-src in the content " +
        `security policy, or have the host compile ${this.file} and pass the module to useKernel().`
      : "This runtime has no WebAssembly SIMD. Use Node 20, Chrome 91, Firefox 89, Safari 16.4 or later, " +
        "with WebAssembly enabled.";
    return new VlError("UNSUPPORTED_RUNTIME", message, { cause });
  }

  module(): WebAssembly.Module {
    if (this.compiled) return this.compiled;
    try {
      this.compiled = new WebAssembly.Module(binaryOf(this.code));
    } catch (cause) {
      throw this.unsupported(cause);
    }
    return this.compiled;
  }

  /** For a function that also works without its kernel: whether host and memory limit allow a job of this size. */
  canRun(bytes: number): boolean {
    try {
      if (!this.isRefused) this.module();
    } catch {
      this.isRefused = true;
    }
    return Boolean(this.compiled) && bytes <= settings().memoryLimit;
  }

  /** Takes a module that the host compiled, in place of the inlined binary. */
  use(module: WebAssembly.Module): void {
    const wanted = `a WebAssembly.Module compiled from this version's ${this.file}`;
    if (kindOf(module) !== "WebAssembly.Module") reject("INVALID_INPUT", "module", wanted, module);
    const [stamp] = WebAssembly.Module.customSections(module, "vl");
    const id = stamp ? String.fromCharCode(...new Uint8Array(stamp)) : "another module";
    if (id !== this.id) reject("INVALID_INPUT", "module", wanted, id);
    this.compiled = module;
    settings().caches.delete(this);
  }

  /** A new instance that belongs to the caller. */
  instantiate(): Arena<Exports> {
    const module = this.module();
    try {
      return new Arena(module);
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw this.unsupported(cause);
      throw new VlError("LIMIT_EXCEEDED", "This host has no memory left for a kernel.", { cause });
    }
  }

  /** Runs `work` on an empty arena. `job` names it in messages, as in "mser on 640 × 480 samples". */
  run<T>(job: string, work: (arena: Arena<Exports>) => T): T {
    const { caches } = settings();
    const arena = (caches.get(this) as Arena<Exports> | undefined) ?? this.instantiate();
    // Out of the cache while in use, so that a callback which calls the library gets its own instance.
    caches.delete(this);
    try {
      return runOn(arena, job, work);
    } finally {
      if (arena.peak <= LARGEST_KEPT_BYTES) caches.set(this, arena);
    }
  }
}

/** Runs `work`. Unless it `keeps` what it reserved, that is given back, also after a throw. */
export function runOn<Exports, T>(
  arena: Arena<Exports>,
  job: string,
  work: (arena: Arena<Exports>) => T,
  keeps = false,
): T {
  arena.job = job;
  const start = arena.reserve(0);
  try {
    const result = work(arena);
    log("debug", () => `${job}: the kernel holds ${arena.peak} bytes`);
    return result;
  } catch (error) {
    throw explained(job, error);
  } finally {
    if (!keeps) arena.release(start);
  }
}
