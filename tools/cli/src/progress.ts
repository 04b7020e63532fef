import type { Progress } from "@vl/core";
import { SingleBar } from "cli-progress";

/** Runs `work` with a progress bar on stderr, if that is a terminal. */
export async function withProgress<T>(
  label: string,
  work: (onProgress: (progress: Progress) => void) => T | Promise<T>,
): Promise<T> {
  const bar = new SingleBar({
    format: `${label} {bar} {percentage}%`,
    clearOnComplete: true,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    linewrap: true,
  });
  bar.start(1, 0);
  try {
    return await work(({ done, total }) => bar.update(total > 0 ? done / total : 1));
  } finally {
    bar.stop();
  }
}
