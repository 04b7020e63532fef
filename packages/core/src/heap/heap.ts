import { reject } from "../errors";

/**
 * A binary heap that gives its least item first, and breaks ties as VLFeat's does. It is not stable.
 * @example const largestFirst = new Heap<number>((a, b) => b - a);
 */
export class Heap<T = number> {
  private readonly items: T[] = [];
  private readonly compare: (a: T, b: T) => number;

  /** `compare` is as for `Array.prototype.sort`. By default, items are ordered by `<`. */
  constructor(compare: (a: T, b: T) => number = (a, b) => Number(a > b) - Number(a < b)) {
    if (typeof compare !== "function") reject("INVALID_INPUT", "compare", "a function", compare);
    this.compare = compare;
  }

  get size(): number {
    return this.items.length;
  }

  /** The least item, which stays in the heap. */
  peek(): T | undefined {
    return this.items[0];
  }

  /** Adds an item. */
  push(item: T): void {
    this.rise(this.items.push(item) - 1);
  }

  /** Removes and returns the least item. */
  pop(): T | undefined {
    const least = this.items[0];
    const last = this.items.pop() as T;
    if (this.items.length > 0) this.replace(0, last);
    return least;
  }

  /** Overwrites the item in a slot of `toArray()`, and moves it to its place. Slot 0 is the least. */
  replace(slot: number, item: T): void {
    if (!Number.isInteger(slot) || slot < 0 || slot >= this.size)
      reject("INVALID_INPUT", "slot", `a whole number below the size, ${this.size}`, slot);
    this.items[slot] = item;
    this.rise(this.sink(slot));
  }

  /** The items by slot: slot i has the children 2i + 1 and 2i + 2. */
  toArray(): T[] {
    return [...this.items];
  }

  private isLess(a: number, b: number): boolean {
    return this.compare(this.items[a], this.items[b]) < 0;
  }

  private swap(a: number, b: number): void {
    [this.items[a], this.items[b]] = [this.items[b], this.items[a]];
  }

  private rise(from: number): void {
    for (let slot = from; slot > 0 && this.isLess(slot, (slot - 1) >> 1); slot = (slot - 1) >> 1)
      this.swap(slot, (slot - 1) >> 1);
  }

  private sink(from: number): number {
    let slot = from;
    for (let left = 2 * slot + 1; left < this.size; left = 2 * slot + 1) {
      // Of two equal children, the right one counts as the lesser.
      const child = left + 1 < this.size && !this.isLess(left, left + 1) ? left + 1 : left;
      if (!this.isLess(child, slot)) break;
      this.swap(child, slot);
      slot = child;
    }
    return slot;
  }
}
