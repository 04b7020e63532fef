import { about } from "@vl/node/internal";
import { jsonLine } from "./json";
import { printable, send, summaryDescriptor } from "./terminal";

export const JSON_HELP = "print the full result, one line per input";

export function printChunks(chunks: Iterable<string | Uint8Array>): Promise<void> {
  return about("cannot print the result", () => send(summaryDescriptor(), chunks));
}

export function print(...lines: string[]): Promise<void> {
  return printChunks(lines.map((line) => `${printable(line)}\n`));
}

/** Prints the full result as one line of JSON if asked to, or else the summary. */
export function report(asJson: boolean | undefined, result: object, ...summary: string[]): Promise<void> {
  return asJson ? printChunks(jsonLine(result)) : print(...summary);
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${seconds.toFixed(1)} s`;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)} %`;
}

/** The end of a summary, which names the files that were written. */
export function wrote(files: readonly { path: string }[]): string {
  return files.length > 0
    ? `; wrote ${files.map(({ path }) => (path === "-" ? "to stdout" : path)).join(", ")}`
    : "";
}
