import type { Arena } from "../arena";
import type { Crew, MakeService, Remote } from "./crew";

/** A stand-in for a worker, on the calling thread. */
export function localWorker<Exports, Service>(
  { kernel, job, signal, advance }: Crew<Exports, Service>,
  makeService: MakeService<Exports, Service>,
): Remote<Service> {
  const arena = kernel?.instantiate();
  if (arena) arena.job = job;
  const service = makeService(arena as Arena<Exports>, (amount) => {
    advance?.(amount);
    signal?.throwIfAborted();
  }) as Record<string, (...args: unknown[]) => never>;
  return {
    async call(method, args) {
      // Between calls, the host gets to run its timers, one of which may abort.
      await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
      return service[method](...args);
    },
  };
}
