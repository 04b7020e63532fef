import { VlError } from "../../errors";
import { nodeModule } from "../../host";
import type { Call, Reply, Setup } from "./messages";

/** A worker, with whoever has hired it listening. */
export interface Thread {
  post(message: Setup | Call, transfer: ArrayBuffer[]): void;
  stop(): void;
  /** Whether it keeps a Node process running. */
  hold(isHeld: boolean): void;
  /** Whether it has been set up for a job before. */
  hasServed: boolean;
  /** The slot of each model that it keeps, the one used last at the end. */
  models: Map<object, number>;
  onReply(reply: Reply): void;
  onDeath(cause: unknown): void;
}

interface NodeWorker {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
  ref(): void;
  unref(): void;
  on<T>(event: string, listener: (value: T) => void): void;
}

export function deathOf(job: string, hasStarted: boolean, cause: unknown): VlError {
  const { code, message } = Object(cause);
  if (/OUT_OF_MEMORY|INIT_FAILED|out of memory/i.test(`${code} ${message}`))
    return new VlError(
      "LIMIT_EXCEEDED",
      `${job} ran out of memory on a worker. Use fewer threads or a smaller input.`,
      { cause },
    );
  const remedy = nodeModule("node:worker_threads")
    ? "Use"
    : "In a browser, add blob: to worker-src in the content security policy, and under Trusted Types let the default policy pass blob: script URLs; or use";
  const text = hasStarted
    ? "A worker stopped before it had finished."
    : `A worker could not start. ${remedy} the synchronous function.`;
  return new VlError("UNSUPPORTED_RUNTIME", text, { cause });
}

/** Whether the host has a browser's workers, which fail to start only if a policy forbids it. */
export function hasWebWorkers(): boolean {
  return !nodeModule("node:worker_threads") && typeof Worker === "function";
}

function webWorker(url: string): Worker {
  try {
    return new Worker(url);
  } catch (error) {
    if (url) URL.revokeObjectURL(url);
    throw error;
  }
}

/** Starts a worker from its source text, which needs no file and so no bundler configuration. */
export function startThread(source: string): Thread {
  const node = nodeModule<{ Worker: new (source: string, options: object) => NodeWorker }>(
    "node:worker_threads",
  );
  const url = hasWebWorkers() ? URL.createObjectURL(new Blob([source], { type: "text/javascript" })) : "";
  // The parent's flags may load hooks that this script has no use for.
  const worker = node ? new node.Worker(source, { eval: true, execArgv: [] }) : webWorker(url);
  const thread: Thread = {
    post: (message, transfer) => (worker as NodeWorker).postMessage(message, transfer),
    stop(): void {
      worker.terminate();
      if (url) URL.revokeObjectURL(url);
    },
    hold: (isHeld) => (worker as Partial<NodeWorker>)[isHeld ? "ref" : "unref"]?.(),
    hasServed: false,
    models: new Map(),
    onReply: () => {},
    onDeath: () => {},
  };
  const die = (cause: unknown): void => thread.onDeath(cause);
  if ("on" in worker) {
    worker.on<Reply>("message", (reply) => thread.onReply(reply));
    for (const event of ["error", "messageerror", "exit"]) worker.on(event, die);
  } else {
    worker.onmessage = ({ data }) => thread.onReply(data);
    worker.onerror = die;
    worker.onmessageerror = die;
  }
  return thread;
}
