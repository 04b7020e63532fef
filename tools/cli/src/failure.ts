import { getSystemErrorMap } from "node:util";
import { VlError } from "@vl/core";
import { show } from "./terminal";

/** An error's cause in plain words, on one line. */
export function causeOf(error: unknown): string {
  const { errno, syscall, message } = error as NodeJS.ErrnoException;
  return (syscall && getSystemErrorMap().get(errno ?? 0)?.[1]) || String(message ?? error).trim();
}

export function warn(message: string): void {
  show({ kind: "note", text: `vl: ${message}` });
}

/** Tells the user something about one file. */
export type Note = (message: string) => void;

export function noteAbout(path: string): Note {
  return (message) => warn(`${path}: ${message}`);
}

export function reportFailure(error: unknown): void {
  warn(causeOf(error));
  process.exitCode = 1;
}

/** Runs `work`, and names `path` in any failure. */
export async function about<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new Error(`${path}: ${causeOf(error)}`, { cause: error });
  }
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
