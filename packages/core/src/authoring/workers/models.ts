// A model goes to a worker once, and stays there for later calls.
import { isSameStamp, MOST_RESIDENTS } from "../resident";
import { buffersOf, type Call, type ModelArgument } from "./messages";
import { slowSnapshot } from "./snapshot";
import type { Thread } from "./thread";

const standIns = /* @__PURE__ */ new WeakMap<object, { stamp: unknown[]; standIn: object }>();
const known = /* @__PURE__ */ new WeakSet<object>();

/**
 * What to pass to a worker's methods in place of `model`. It is made by `copy`, and is the same object for as long
 * as `stamp` lists the same values.
 */
export function keptModel<T extends object>(model: T, stamp: unknown[], copy: (model: T) => T): T {
  const earlier = standIns.get(model);
  if (earlier && isSameStamp(earlier.stamp, stamp)) return earlier.standIn as T;
  const standIn = copy(model);
  standIns.set(model, { stamp, standIn });
  known.add(standIn);
  return standIn;
}

export function isKeptModel(value: unknown): value is object {
  return known.has(value as object);
}

/** A free slot of the worker, or else that of the model which it has not used for the longest. */
function claimSlot({ models }: Thread): number {
  if (models.size < MOST_RESIDENTS) return models.size;
  const [[oldest, slot]] = models;
  models.delete(oldest);
  return slot;
}

/** A call in which each kept model is a slot of `thread`, with a copy only if the worker lacks it. */
export async function callWithModels(
  thread: Thread,
  method: string,
  given: unknown[],
): Promise<{ call: Call; copies: ArrayBuffer[] }> {
  const args = [...given];
  const models: ModelArgument[] = [];
  for (const [position, model] of given.entries()) {
    if (!isKeptModel(model)) continue;
    args[position] = thread.models.has(model) ? undefined : await slowSnapshot(model);
    const slot = thread.models.get(model) ?? claimSlot(thread);
    // Set anew, so that it becomes the last in the map's order.
    thread.models.delete(model);
    thread.models.set(model, slot);
    models.push({ position, slot });
  }
  const copies = models.flatMap(({ position }) => buffersOf(args[position]));
  return { call: { method, args, models }, copies };
}
