// Spreads many items over the cores, within a bound on memory, and hands their results over in order.

import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";
import { sharp } from "@vl/node/internal";
import type { Command } from "commander";
import type { Tinypool } from "tinypool";
import { integerFlag, numberFlag } from "../flags";
import { withProgress } from "../progress";
import { show } from "../terminal";
import type { Reply, Task } from "./task";

export interface SpreadFlags {
  threads?: number;
  maxMemory?: number;
}

// Workers take a third of a second to start, in which one thread gets through items of about this many bytes.
const LEAST_BYTES_FOR_WORKERS = 4e7;
const LEAST_SAMPLES_FOR_THREADS = 3e6;
// How far the workers may run ahead of a slow item, in items each.
const ITEMS_AHEAD = 8;

export function withSpreadFlags(command: Command): Command {
  return command
    .option("--threads <count>", "the number of threads (default: one per core)", integerFlag(1, 256))
    .option(
      "--max-memory <GiB>",
      "for the files at work at once (default: half of the machine's)",
      numberFlag(0),
    );
}

export function threadsOf({ threads }: SpreadFlags): number {
  return threads ?? availableParallelism();
}

/** Whether one input of this many samples repays the start of threads of its own. */
export function isWorthThreads({ data }: { data: ArrayLike<number> }, threads: number): boolean {
  return threads > 1 && data.length >= LEAST_SAMPLES_FOR_THREADS;
}

export function budgetOf({ maxMemory }: SpreadFlags): number {
  return maxMemory === undefined
    ? Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2
    : maxMemory * 2 ** 30;
}

async function startPool(name: string, settings: unknown, threads: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  // Loaded here first, its native code stays mapped while workers come and go.
  sharp({ create: { width: 1, height: 1, channels: 3, background: "black" } });
  const filename = join(__dirname, "worker.cjs");
  return new Tinypool({ filename, minThreads: threads, maxThreads: threads, workerData: { name, settings } });
}

function resultOf<Result>(reply: Reply<Result>): Result {
  for (const message of reply.messages) show(message);
  if ("failure" in reply) throw new Error(reply.failure);
  return reply.result;
}

/**
 * Runs `task` on each item. `take` gets them in order, each with a function that gives its result or throws its
 * failure, and may return false to stop.
 */
export function spread<Item, Settings, Result>(
  task: Task<Item, Settings, Result>,
  items: readonly Item[],
  settings: Settings,
  flags: SpreadFlags & { label: string },
  take: (item: Item, result: () => Promise<Result>) => Promise<unknown>,
): Promise<void> {
  const { bytesPerThread = 0 } = task;
  // Half of the memory stays for the items.
  const affordable = bytesPerThread > 0 ? Math.floor(budgetOf(flags) / 2 / bytesPerThread) : Infinity;
  const threads = Math.min(threadsOf(flags), items.length, affordable);
  const budget = budgetOf(flags) - threads * bytesPerThread;
  const costs: number[] = [];
  const costOf = async (index: number): Promise<number> =>
    (costs[index] ??= await task.bytes(items[index], settings));
  const isWorthWorkers = async (): Promise<boolean> => {
    let total = 0;
    for (let index = 0; index < items.length && total < LEAST_BYTES_FOR_WORKERS; index++)
      total += await costOf(index);
    return flags.threads !== undefined || total >= LEAST_BYTES_FOR_WORKERS;
  };

  return withProgress(items.length > 1 ? flags.label : undefined, async (onProgress) => {
    const pool =
      threads > 1 && (await isWorthWorkers()) ? await startPool(task.name, settings, threads) : undefined;
    const started: Promise<Reply<Result>>[] = [];
    let held = 0;
    try {
      for (const [index, item] of items.entries()) {
        for (
          let next = index + started.length;
          pool && next < Math.min(items.length, index + ITEMS_AHEAD * threads);
          next++
        ) {
          if (held + (await costOf(next)) > budget) break;
          held += costs[next];
          started.push(pool.run(items[next]).catch((error) => ({ messages: [], failure: error.message })));
        }
        // An item too large to share the machine runs here, alone, and its result is never held whole.
        const reply = started.shift();
        const result = async (): Promise<Result> =>
          reply ? resultOf(await reply) : task.run(item, settings, threadsOf(flags));
        if ((await take(item, result)) === false) return;
        if (reply) held -= costs[index];
        onProgress({ done: index + 1, total: items.length });
      }
    } finally {
      await pool?.destroy();
    }
  });
}
