import { version as packageVersion } from "../package.json";
import { hasSimd } from "./simd";

/** The version of @vl/core. */
export const version: string = packageVersion;

/** The runtime and what it supports, as `hostInfo` reports it. */
export interface HostInfo {
  version: string;
  runtime: "node" | "deno" | "bun" | "workerd" | "browser" | "unknown";
  /** Whether WebAssembly SIMD, which every kernel needs, is there. */
  simd: boolean;
  /** How many threads can run at once. */
  threads: number;
  byteOrder: "little" | "big";
}

interface HostGlobals {
  process?: {
    versions?: Record<string, string | undefined>;
    getBuiltinModule?: (name: string) => unknown;
  };
  navigator?: { hardwareConcurrency?: number; userAgent?: string };
}

/** A module of Node's, or nothing elsewhere. Unlike an import, this is invisible to bundlers. */
export function nodeModule<T>(name: string): T | undefined {
  return (globalThis as HostGlobals).process?.getBuiltinModule?.(name) as T | undefined;
}

export function availableThreads(): number {
  return (
    nodeModule<{ availableParallelism(): number }>("node:os")?.availableParallelism() ??
    (globalThis as HostGlobals).navigator?.hardwareConcurrency ??
    1
  );
}

function runtimeOf({ process, navigator }: HostGlobals): HostInfo["runtime"] {
  // workerd, Bun and Deno all imitate Node, so they come first.
  if (navigator?.userAgent === "Cloudflare-Workers") return "workerd";
  const server = (["bun", "deno", "node"] as const).find((name) => process?.versions?.[name]);
  return server ?? (navigator ? "browser" : "unknown");
}

/** What the library finds on this host; worth adding to a bug report. */
export function hostInfo(): HostInfo {
  return {
    version,
    runtime: runtimeOf(globalThis as HostGlobals),
    simd: hasSimd(),
    threads: availableThreads(),
    byteOrder: new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "little" : "big",
  };
}

/**
 * Starts a stopwatch, and returns a function that gives the seconds since.
 * @example const toc = tic(); work(); console.log(toc());
 */
export function tic(): () => number {
  const start = performance.now();
  return () => (performance.now() - start) / 1000;
}
