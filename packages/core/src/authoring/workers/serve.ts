import type { VlError } from "../../errors";
import { nodeModule } from "../../host";
import { type Logger, settings } from "../../settings";
import { Arena } from "../arena";
import { explained } from "../faults";
import { type Kernel, LARGEST_KEPT_BYTES } from "../kernel";
import type { MakeService } from "./crew";
import { buffersOf, type Call, type Reply, type Setup } from "./messages";

interface Port {
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
  onmessage: ((event: { data: Setup | Call }) => void) | null;
}

/** The body of a worker: answers calls to the methods that `makeService` gives. */
export function serve<Exports>(
  makeService: MakeService<Exports, object>,
  guests: readonly Kernel<unknown>[] = [],
): void {
  const port =
    nodeModule<{ parentPort: Port | null }>("node:worker_threads")?.parentPort ??
    (globalThis as unknown as Port);
  let service: Record<string, (...args: unknown[]) => unknown>;
  let arena: Arena<Exports> | undefined;
  let jobAtHand = "";
  const kept: unknown[] = [];

  const setUp = ({
    module,
    guests: modules = [],
    job,
    memoryLimit,
    logLevel,
    reportsProgress,
  }: Setup): void => {
    for (const [index, compiled] of modules.entries()) guests[index].compiled = compiled;
    jobAtHand = job;
    const logger: Logger = (message, level) => port.postMessage({ kind: "log", message, level });
    Object.assign(settings(), { memoryLimit, logLevel, logger: logLevel ? logger : null });
    if (module) {
      if (!arena || arena.peak > LARGEST_KEPT_BYTES) arena = new Arena<Exports>(module);
      arena.job = job;
      arena.release(arena.reserve(0) - arena.used);
    }
    const advance = (amount: number): void => {
      if (reportsProgress) port.postMessage({ kind: "progress", amount });
    };
    service = makeService(arena as Arena<Exports>, advance) as typeof service;
    port.postMessage({ kind: "started" });
  };

  port.onmessage = ({ data }) => {
    try {
      if ("job" in data) return setUp(data);
      const { method, args, models = [] } = data;
      for (const { position, slot } of models) {
        kept[slot] = args[position] ?? kept[slot];
        args[position] = kept[slot];
      }
      const value = service[method](...args);
      port.postMessage({ kind: "result", value }, buffersOf(value));
    } catch (error) {
      const { name, code, message } = explained(jobAtHand, error) as VlError;
      port.postMessage({ kind: "failure", code: name === "VlError" ? code : undefined, message });
    }
  };
}
