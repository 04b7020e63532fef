import { releaseMemory, setLogger, tic } from "@vl/core";

const WARM_UP_SECONDS = 0.3;
const BUDGET_SECONDS = 1;
const MIN_ROUNDS = 3;
// A call this long is its own average.
const LONG_SECONDS = 4;

export type Work<T = unknown> = () => T | Promise<T>;

export async function timeOnce<T>(work: Work<T>): Promise<{ result: T; seconds: number }> {
  const toc = tic();
  const result = await work();
  return { result, seconds: toc() };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median time of a call, once the engine has optimised it. */
export async function secondsPerCall(work: Work, firstRun?: number): Promise<number> {
  if (firstRun !== undefined && firstRun > LONG_SECONDS) return firstRun;
  globalThis.gc?.();
  for (const toc = tic(); toc() + (firstRun ?? 0) < WARM_UP_SECONDS; ) await work();
  const times: number[] = [];
  for (const toc = tic(); times.length < MIN_ROUNDS || toc() < BUDGET_SECONDS; ) {
    times.push((await timeOnce(work)).seconds);
  }
  return median(times);
}

/** Runs `work` once on fresh kernels, and gives the most memory that one of them reserved. */
export function peakKernelBytes(work: () => unknown): number {
  let peak = 0;
  releaseMemory();
  setLogger((message) => {
    peak = Math.max(peak, Number(/the kernel holds (\d+) bytes/.exec(message)?.[1] ?? 0));
  }, "debug");
  try {
    work();
  } finally {
    setLogger(null);
  }
  return peak;
}

export function formatSeconds(seconds: number): string {
  const [value, unit] =
    seconds >= 1 ? [seconds, "s"] : seconds >= 1e-3 ? [seconds * 1e3, "ms"] : [seconds * 1e6, "µs"];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

export function mebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(bytes < 2 ** 24 ? 1 : 0)} MiB`;
}
