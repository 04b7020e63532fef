import { VlError } from "@vl/core";
import { about, causeOf, type Note } from "@vl/node/internal";
import { withFlagNames } from "./flag-names";
import { show } from "./terminal";

export function warn(message: string): void {
  show({ kind: "note", text: `vl: ${withFlagNames(message)}` });
}

export function noteAbout(path: string): Note {
  return (message) => warn(`${path}: ${message}`);
}

export function reportFailure(error: unknown): undefined {
  warn(causeOf(error));
  process.exitCode = 1;
}

/** Runs `work`. If it passes a limit, the message names the `flags` that help in place of the library's advice. */
export async function withRemedy<T>(flags: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof VlError && error.code === "LIMIT_EXCEEDED")) throw error;
    throw new Error(`${error.message.replace(/ Use .*/, "")} Try ${flags}.`, { cause: error });
  }
}

/** Processes each file in turn. One that fails gets a line, and the rest go on. */
export async function eachFile(paths: string[], work: (path: string) => Promise<void>): Promise<void> {
  for (const path of paths) await about(path, () => work(path)).catch(reportFailure);
}
