import { settings } from "../settings";
import type { Arena } from "./arena";
import { type Kernel, LARGEST_KEPT_BYTES, runOn } from "./kernel";

const MOST_RESIDENTS = 4;

/** An instance that holds one model. Empty while it is in use, and after it has been evicted. */
interface Slot {
  resident?: { arena: unknown; handle: unknown };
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

/**
 * Like `kernel.run`, on an instance that already holds `model`, so that a small query does not pay for
 * copying it. `upload` runs once per copy: it validates the model and returns where it put it, which must
 * not refer to `model` itself.
 */
export function runWithModel<Exports, Handle, T>(
  kernel: Kernel<Exports>,
  job: string,
  model: object,
  upload: (arena: Arena<Exports>) => Handle,
  work: (arena: Arena<Exports>, handle: Handle) => T,
): T {
  const cache = residents();
  const slot = cache.slots.get(model) ?? {};
  if (!cache.slots.has(model)) {
    cache.slots.set(model, slot);
    cache.registry.register(model, slot);
  }
  const arena = (slot.resident?.arena as Arena<Exports> | undefined) ?? kernel.instantiate();
  arena.job = job;
  const handle = slot.resident ? (slot.resident.handle as Handle) : upload(arena);
  const modelBytes = arena.used;
  slot.resident = undefined;
  try {
    return runOn(arena, job, () => work(arena, handle));
  } finally {
    if (arena.peak - modelBytes <= LARGEST_KEPT_BYTES) slot.resident = { arena, handle };
    cache.recent = [slot, ...cache.recent.filter((other) => other !== slot)];
    for (const evicted of cache.recent.splice(MOST_RESIDENTS)) evicted.resident = undefined;
  }
}
