import type { Progress } from "@vl/core";
import { workerRunner } from "@vl/jobs/internal";
import { openStore, type Store, type Work } from "@vl/photo-index/internal";
import { warn } from "../failure";
import { type SpreadFlags, threadsOf } from "../tasks/spread";

export async function withStore<Result>(
  index: string,
  mayCreate: boolean,
  use: (store: Store) => Promise<Result>,
): Promise<Result> {
  const store = await openStore(index, mayCreate, warn);
  return use(store).finally(() => store.close());
}

export function workFor(flags: SpreadFlags, onProgress?: (progress: Progress) => void): Work {
  return {
    runner: workerRunner("vl search", { threads: threadsOf(flags) }),
    onShare: (done) => onProgress?.({ done, total: 1 }),
  };
}
