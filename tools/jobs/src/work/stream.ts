// Photos that come one at a time, of which only a few may be held.
import type { Image } from "@vl/core";
import { checkIterable } from "@vl/core/authoring";
import { breathe, snapshot } from "@vl/core/authoring/workers";
import type { Task } from "./steps";
import { runAlone, type Team } from "./team";

/** Items, or promises of them, from an array, a generator or an async generator. */
export type Stream<Item> = Iterable<Item | PromiseLike<Item>> | AsyncIterable<Item>;

// Copying this much takes a few milliseconds.
const BYTES_COPIED_AT_ONCE = 2 ** 23;

export function checkStream(name: string, items: Stream<unknown>, shape: string): void {
  if (!(Symbol.asyncIterator in Object(items))) checkIterable(name, items as Iterable<unknown>, shape);
}

/** How many items there are, if that is known ahead. */
export function knownLength(items: Stream<unknown>): number | undefined {
  return (items as { length?: number }).length;
}

function unlessAborted<T>(pending: T | PromiseLike<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** Unlike `for await`, this does not wait for a slow source once the signal has aborted. */
async function* eachUntilAborted<Item>(
  items: Stream<Item>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Item> {
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  let isFinished = false;
  try {
    while (true) {
      await breathe(signal);
      const next = await unlessAborted<IteratorResult<Item | PromiseLike<Item>>>(iterator.next(), signal);
      isFinished = next.done === true;
      if (isFinished) return;
      yield await unlessAborted<Item>(next.value, signal);
    }
  } finally {
    if (!isFinished) Promise.resolve(iterator.return?.()).catch(() => {});
  }
}

/**
 * Checks and copies each item as it comes, so that a source may reuse its pixels. The first few of an array are
 * taken before this returns, as any other `…Async` function takes its input.
 */
export function copiesOf<Item, Checked extends { image: Image }>(
  items: Stream<Item>,
  check: (item: Item, index: number) => Checked,
): (signal: AbortSignal | undefined) => AsyncGenerator<Checked> {
  let count = 0;
  const take = (item: Item): Checked => snapshot(check(item, count++));
  const early: Checked[] = [];
  let later = items;
  if (Array.isArray(items)) {
    for (let bytes = 0; count < items.length && !items[count]?.then; ) {
      bytes += check(items[count], count).image.data.byteLength;
      if (count > 0 && bytes > BYTES_COPIED_AT_ONCE) break;
      early.push(take(items[count]));
    }
    later = items.slice(count);
  }
  return async function* (signal) {
    while (early.length > 0) yield early.shift() as Checked;
    for await (const item of eachUntilAborted(later, signal)) yield take(item);
  };
}

/**
 * Runs a task for each item, and gives the results in order. It holds one item more than it has workers. Each task
 * takes its own turn in the pool, so a slow source keeps no core from other calls, or from its own.
 */
export async function mapOnWorkers<Item, Result>(
  team: Team,
  source: (signal: AbortSignal) => AsyncIterable<Item>,
  taskFor: (item: Item) => Task<Result>,
  onEachDone: (done: number, taken: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  // Each task has a signal of its own, since Node warns of many listeners on one.
  const running = new Map<AbortController, Promise<void>>();
  const whole = new AbortController();
  const stop = (reason?: unknown): void => {
    for (const stopper of [whole, ...running.keys()]) stopper.abort(reason);
  };
  const stopWithCaller = (): void => stop(team.signal?.reason);
  let taken = 0;
  let done = 0;

  const start = (item: Item, index: number): void => {
    const own = new AbortController();
    const keep = (result: Result): void => {
      results[index] = result;
      if (!whole.signal.aborted) onEachDone(++done, taken);
    };
    const finished = runAlone({ ...team, signal: own.signal }, taskFor(item))
      .then(keep)
      .catch(stop);
    running.set(
      own,
      finished.then(() => void running.delete(own)),
    );
  };

  team.signal?.addEventListener("abort", stopWithCaller);
  try {
    for await (const item of source(whole.signal)) {
      const index = taken++;
      if (running.size >= team.threads) await Promise.race(running.values());
      whole.signal.throwIfAborted();
      start(item, index);
    }
    await Promise.all(running.values());
    whole.signal.throwIfAborted();
    return results;
  } finally {
    stop();
    team.signal?.removeEventListener("abort", stopWithCaller);
  }
}
