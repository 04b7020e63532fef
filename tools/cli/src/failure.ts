import { getSystemErrorMap } from "node:util";

/** Control characters in a file's name or contents must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** An error's cause in plain words, on one line. */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? String(message ?? error).trim();
}

export function warn(message: string): void {
  console.error(printable(`vl: ${message}`));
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

/** Processes each file in turn. One that fails gets a line, and the rest go on. */
export async function eachFile(paths: string[], work: (path: string) => Promise<void>): Promise<void> {
  for (const path of paths) await about(path, () => work(path)).catch(reportFailure);
}
