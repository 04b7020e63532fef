import { nodeModule } from "../../host";
import type { Call, Reply, Setup } from "./messages";

export interface Thread {
  postMessage(message: Setup | Call, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
}

interface NodeThreads {
  Worker: new (
    source: string,
    options: object,
  ) => Thread & { on<T>(event: string, listener: (value: T) => void): void };
}

/** Starts a worker from its source text, which needs no file and so no bundler configuration. */
export function startThread(
  source: string,
  onReply: (reply: Reply) => void,
  onDeath: (cause: unknown) => void,
): Thread {
  const node = nodeModule<NodeThreads>("node:worker_threads");
  if (node) {
    // The parent's flags may load hooks that this script has no use for.
    const worker = new node.Worker(source, { eval: true, execArgv: [] });
    worker.on("message", onReply);
    for (const event of ["error", "messageerror", "exit"]) worker.on(event, onDeath);
    return worker;
  }
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url);
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = onDeath;
  worker.onmessageerror = onDeath;
  return {
    postMessage: (message, transfer) => worker.postMessage(message, transfer),
    terminate(): void {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}
