// The readers' errors and warnings. A message starts in lower case, since the file's name goes before it, and
// puts the options that it names in backticks.
import { getSystemErrorMap } from "node:util";
import { VlError } from "@vl/core";

/** Says something about a file that does not stop it from being read. */
export type Note = (message: string) => void;

export function invalidFile(message: string): VlError {
  return new VlError("INVALID_FILE", message);
}

export function pastLimit(message: string): VlError {
  return new VlError("LIMIT_EXCEEDED", message);
}

/** For an option that does not fit the file, or that the file cannot be read without. */
export function invalidOption(message: string): VlError {
  return new VlError("INVALID_OPTION", message);
}

/** An error's cause in plain words, on one line. */
export function causeOf(error: unknown): string {
  const { errno, syscall, message } = error as NodeJS.ErrnoException;
  return (syscall && getSystemErrorMap().get(errno ?? 0)?.[1]) || String(message ?? error).trim();
}

/** Runs `work`. Any failure becomes a `VlError` that starts with `subject`, such as a file's name. */
export async function about<T>(subject: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const code = cause instanceof VlError ? cause.code : "INVALID_FILE";
    throw new VlError(code, `${subject}: ${causeOf(cause)}`, { cause });
  }
}

/** Passes messages on to `note`, with `subject` before them. */
export function noteAbout(subject: string, note: Note): Note {
  return (message) => note(`${subject}: ${message}`);
}
