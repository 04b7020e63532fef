import { settings } from "../settings";
import type { Arena } from "./arena";
import { type Kernel, LARGEST_KEPT_BYTES, runOn } from "./kernel";

export const MOST_RESIDENTS = 4;

/** An instance that holds one model. Empty while it is in use, and after it has been evicted. */
interface Slot {
  resident?: { arena: unknown; handle: unknown; stamp: unknown[] };
}

interface Residents {
  slots: WeakMap<object, Slot>;
  /** Most recently used first. */
  recent: Slot[];
  /** Frees an instance when its model is collected. */
  registry: FinalizationRegistry<Slot>;
}

function residents(): Residents {
  const { caches } = settings();
  if (!caches.has(runWithModel)) {
    const registry = new FinalizationRegistry<Slot>((slot) => {
      slot.resident = undefined;
    });
    caches.set(runWithModel, { slots: new WeakMap(), recent: [], registry });
  }
  return caches.get(runWithModel) as Residents;
}

/** A model's fields and those of its matrices, with each array standing for its contents. */
export function stampOf(model: object, depth = 2): unknown[] {
  const stamp: unknown[] = [];
  for (const name in model) {
    const value = (model as Record<string, unknown>)[name];
    if (ArrayBuffer.isView(value)) stamp.push(value, value.byteLength);
    else if (Object(value) !== value) stamp.push(name, value);
    else if (depth > 1 && !Array.isArray(value)) stamp.push(...stampOf(value as object, depth - 1));
  }
  return stamp;
}

export function isSameStamp(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((value, index) => Object.is(value, b[index]));
}

/**
 * Like `kernel.run`, on an instance that already holds `model`, so that a small query does not pay for
 * copying it. `upload` validates the model and returns where it put it, which must not refer to `model`
 * itself. It runs again when a field of the model has a new value, or when `isCurrent` denies the copy.
 */
export function runWithModel<Exports, Handle, T>(
  kernel: Kernel<Exports>,
  job: string,
  model: object,
  upload: (arena: Arena<Exports>) => Handle,
  work: (arena: Arena<Exports>, handle: Handle) => T,
  isCurrent?: (arena: Arena<Exports>, handle: Handle) => boolean,
): T {
  const cache = residents();
  const slot = cache.slots.get(model) ?? {};
  if (!cache.slots.has(model)) {
    cache.slots.set(model, slot);
    cache.registry.register(model, slot);
  }
  const stamp = [kernel, ...stampOf(model)];
  const kept = slot.resident as { arena: Arena<Exports>; handle: Handle; stamp: unknown[] } | undefined;
  slot.resident = undefined;
  const isKept = kept && isSameStamp(kept.stamp, stamp) && (isCurrent?.(kept.arena, kept.handle) ?? true);
  const arena = isKept ? kept.arena : kernel.instantiate();
  const handle = isKept ? kept.handle : runOn(arena, job, upload, true);
  const modelBytes = arena.used;
  try {
    return runOn(arena, job, () => work(arena, handle));
  } finally {
    if (arena.peak - modelBytes <= LARGEST_KEPT_BYTES) slot.resident = { arena, handle, stamp };
    cache.recent = [slot, ...cache.recent.filter((other) => other !== slot)];
    for (const evicted of cache.recent.splice(MOST_RESIDENTS)) evicted.resident = undefined;
  }
}
