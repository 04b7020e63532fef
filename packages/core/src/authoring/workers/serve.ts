import type { VlError } from "../../errors";
import { nodeModule } from "../../host";
import type { Logger } from "../../log";
import { settings } from "../../settings";
import { Arena } from "../arena";
import { LARGEST_KEPT_BYTES } from "../kernel";
import type { Call, Reply, Setup } from "./messages";

interface Port {
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
  onmessage: ((event: { data: Setup | Call }) => void) | null;
}

/** The buffers of a result's arrays, which can then move rather than be copied. */
function buffersOf(value: unknown): ArrayBuffer[] {
  const arrays = ArrayBuffer.isView(value) ? [value] : Object.values(value ?? {});
  return arrays.filter((array) => ArrayBuffer.isView(array)).map(({ buffer }) => buffer as ArrayBuffer);
}

/**
 * The body of a package's src/worker.ts: answers calls to the methods that `makeService` gives. Their results
 * must not be views of the arena. `advance` reports further work done.
 */
export function serve<Exports>(
  makeService: (arena: Arena<Exports>, advance: (amount: number) => void) => object,
): void {
  const port =
    nodeModule<{ parentPort: Port | null }>("node:worker_threads")?.parentPort ??
    (globalThis as unknown as Port);
  let service: Record<string, (...args: unknown[]) => unknown>;

  let arena: Arena<Exports> | undefined;

  const setUp = ({ module, job, memoryLimit, logLevel, reportsProgress }: Setup): void => {
    const logger: Logger = (message, level) => port.postMessage({ kind: "log", message, level });
    Object.assign(settings(), { memoryLimit, logLevel, logger: logLevel ? logger : null });
    if (!arena || arena.peak > LARGEST_KEPT_BYTES) arena = new Arena<Exports>(module);
    arena.job = job;
    const advance = (amount: number): void => {
      if (reportsProgress) port.postMessage({ kind: "progress", amount });
    };
    service = makeService(arena, advance) as typeof service;
    port.postMessage({ kind: "started" });
  };

  port.onmessage = ({ data }) => {
    try {
      if ("module" in data) return setUp(data);
      const value = service[data.method](...data.args);
      port.postMessage({ kind: "result", value }, buffersOf(value));
    } catch (error) {
      const { name, code, message } = error as VlError;
      port.postMessage({ kind: "failure", code: name === "VlError" ? code : undefined, message });
    }
  };
}
