import type { Progress } from "@vl/core";
import { setShowingBar } from "./terminal";

/** Runs `work` with a progress bar on stderr, if that is a terminal and there is a `label`. */
export async function withProgress<T>(
  label: string | undefined,
  work: (onProgress: (progress: Progress) => void) => T | Promise<T>,
): Promise<T> {
  if (!label || !process.stderr.isTTY) return work(() => {});
  const { SingleBar } = (await import("cli-progress")).default;
  const bar = new SingleBar({
    forceRedraw: true,
    format: `${label} {bar} {percentage}%`,
    clearOnComplete: true,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    linewrap: true,
  });
  bar.start(1, 0);
  setShowingBar(true);
  try {
    return await work(({ done, total }) => bar.update(total > 0 ? done / total : 1));
  } finally {
    bar.stop();
    setShowingBar(false);
  }
}
