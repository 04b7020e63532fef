import type { Message } from "../terminal";

/** Work that is done for each of many items, on any thread. */
export interface Task<Item, Settings, Result> {
  name: string;
  /** `threads` is above 1 when this item has the machine to itself. */
  run(item: Item, settings: Settings, threads: number): Promise<Result>;
  /** About how much memory an item takes, its result included. */
  bytes(item: Item, settings: Settings): number | Promise<number>;
  /** What each thread holds beside its items. */
  bytesPerThread?: number;
  /** The result as plain data that can leave a worker, if it is not that already. */
  pack?(result: Result): Result;
}

/** What a worker sends back for one item. */
export type Reply<Result> = { messages: Message[] } & ({ result: Result } | { failure: string });

const tasks = new Map<string, Task<unknown, unknown, unknown>>();

/** Makes a task known by its name, which is how a worker finds it. */
export function defineTask<Item, Settings, Result>(
  task: Task<Item, Settings, Result>,
): Task<Item, Settings, Result> {
  tasks.set(task.name, task);
  return task;
}

export function taskNamed(name: string): Task<unknown, unknown, unknown> {
  return tasks.get(name) as Task<unknown, unknown, unknown>;
}
