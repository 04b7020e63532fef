// Photos on their way into a store.
import { tic } from "@vl/core";
import type { Arrival } from "./photo";
import type { Store, Work } from "./store";

// A kill loses about this much work.
const SECONDS_PER_COMMIT = 0.5;
const MOST_PER_COMMIT = 128;
// Until then, a search by another run has to work out these photos' words for itself.
const PHOTOS_PER_SETTLING = 64;

export class Intake {
  private readonly store: Store;
  private readonly work: Work;
  private waiting = new Map<string, Arrival>();
  private sinceCommit: () => number = tic();
  private unsettled = 0;

  constructor(store: Store, work: Work) {
    this.store = store;
    this.work = { ...work, onShare: () => {} };
  }

  async take(arrival: Arrival): Promise<void> {
    this.waiting.set(arrival.key, arrival);
    if (this.sinceCommit() < SECONDS_PER_COMMIT && this.waiting.size < MOST_PER_COMMIT) return;
    await this.commit();
    if (this.unsettled < PHOTOS_PER_SETTLING) return;
    this.unsettled = 0;
    await this.store.settle(this.work, true);
  }

  async commit(): Promise<void> {
    const arrivals = [...this.waiting.values()];
    this.waiting = new Map();
    if (arrivals.length > 0) await this.store.put(arrivals, this.work);
    this.unsettled += arrivals.length;
    this.sinceCommit = tic();
  }
}

/** Starts `start` on up to `ahead` items at once, and gives `take` each one's outcome in order. */
export async function inOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  ahead: number,
  start: (item: Item) => Promise<Result>,
  take: (item: Item, result: () => Promise<Result>) => Promise<unknown>,
): Promise<void> {
  const started: { item: Item; result: Promise<Result> }[] = [];
  const takeFirst = async (): Promise<void> => {
    const [{ item, result }] = started.splice(0, 1);
    await take(item, () => result);
  };
  for await (const item of items) {
    const result = start(item);
    // Its failure is heard in its turn.
    result.catch(() => {});
    if (started.push({ item, result }) >= ahead) await takeFirst();
  }
  while (started.length > 0) await takeFirst();
}
