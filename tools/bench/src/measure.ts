import { releaseMemory, setLogger, tic } from "@vl/core";

const WARM_UP_SECONDS = 0.3;
const BUDGET_SECONDS = 1;
const TURNS = 5;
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

/**
 * The median time of each call, once the engine has optimised it. They take turns, so that a change in the
 * machine's speed meets them all. `firstRuns` are the times of their first calls, if those are known.
 */
export async function secondsInTurns(works: Work[], firstRuns: number[] = []): Promise<number[]> {
  const times = works.map((_, index): number[] =>
    firstRuns[index] > LONG_SECONDS ? [firstRuns[index]] : [],
  );
  const short = [...works.keys()].filter((index) => times[index].length === 0);
  globalThis.gc?.();
  for (const index of short)
    for (const toc = tic(); toc() + (firstRuns[index] ?? 0) < WARM_UP_SECONDS; ) await works[index]();
  for (let turn = 0; turn < TURNS; turn++) {
    for (const index of short) {
      const toc = tic();
      do times[index].push((await timeOnce(works[index])).seconds);
      while (toc() < BUDGET_SECONDS / TURNS);
    }
  }
  return times.map(median);
}

export async function secondsPerCall(work: Work): Promise<number> {
  return (await secondsInTurns([work]))[0];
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
