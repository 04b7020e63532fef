import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Runs `work`, and then removes the files that it has listed, also if a signal ends the process. The signals are
 * heard only meanwhile, since a listener would keep them from stopping a long computation.
 */
export async function withTemporaries<T>(work: (temporaries: string[]) => Promise<T>): Promise<T> {
  const temporaries: string[] = [];
  const cleanUp = (): void => {
    for (const path of temporaries) rmSync(path, { force: true });
    for (const signal of SIGNALS) process.off(signal, die);
  };
  const die = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, die);
  try {
    return await work(temporaries);
  } finally {
    // A signal that has just come must be heard before its listener goes.
    await new Promise(setImmediate);
    cleanUp();
  }
}
