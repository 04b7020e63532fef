import { printable } from "./failure";

export const JSON_HELP = "print the full result, one line per input";

export function print(line: string): void {
  console.log(printable(line));
}

/** JSON in which typed arrays are plain arrays. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item) =>
    ArrayBuffer.isView(item) ? Array.from(item as Uint8Array) : item,
  );
}

/** Prints the full result as one line of JSON if asked to, or else the summary. */
export function report(asJson: boolean | undefined, result: object, summary: string): void {
  if (asJson) console.log(toJson(result));
  else print(summary);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, Math.round(seconds * 1000))} ms` : `${seconds.toFixed(1)} s`;
}

/** The end of a summary, which names the files that were written. */
export function wrote(files: readonly { path: string }[]): string {
  return files.length > 0 ? `; wrote ${files.map(({ path }) => path).join(", ")}` : "";
}
