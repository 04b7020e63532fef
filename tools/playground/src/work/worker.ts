// Computes off the page's thread, so that the controls never wait.
import type { Progress } from "@vl/core";
import { TASKS, type Tasks } from "./tasks";

export type Reply = { progress: Progress } | { result: unknown; milliseconds: number } | { problem: string };

function reply(message: Reply): void {
  self.postMessage(message);
}

self.onmessage = ({ data: { task, input } }: MessageEvent<{ task: keyof Tasks; input: never }>): void => {
  try {
    const start = performance.now();
    const result = TASKS[task](input, (progress) => reply({ progress }));
    reply({ result, milliseconds: performance.now() - start });
  } catch (error) {
    reply({ problem: (error as Error).message });
  }
};
