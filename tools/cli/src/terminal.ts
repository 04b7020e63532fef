// All that the command prints goes through here.
import { isatty } from "node:tty";

/** A line for the user: a note goes to stderr, and a summary to stdout unless that carries data. */
export interface Message {
  kind: "note" | "summary";
  text: string;
}

let holdsData = false;
let isShowingBar = false;
let kept: Message[] | undefined;
const closed = new Set<number>();

/** Control characters in a file's name or contents must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** Text in which each ClickHouse location has lost its password, however badly it was written. */
function withoutPasswords(text: string): string {
  return text
    .replace(/(clickhouse:\/+[^:/@\s]*):.*@/gi, "$1@")
    .replace(/(clickhouse:\/\S*[?&]password=)\S*/gi, "$1…");
}

/** Text that stays text in HTML or SVG. */
export function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** From now on stdout carries an output file, and summaries go to stderr. */
export function reserveStdout(): void {
  holdsData = true;
}

export function summaryDescriptor(): 1 | 2 {
  return holdsData ? 2 : 1;
}

export function setShowingBar(isShowing: boolean): void {
  isShowingBar = isShowing;
}

function streamOf(descriptor: 1 | 2): NodeJS.WriteStream {
  if (isShowingBar && isatty(descriptor)) process.stderr.write("\r\x1b[K");
  return descriptor === 1 ? process.stdout : process.stderr;
}

/** Whether the reader of stdout has seen enough, as `head` does. That is no failure. */
export function isStdoutClosed(): boolean {
  return closed.has(1);
}

/** Writes at the pace of the reader, so that a large result never piles up. */
export async function send(descriptor: 1 | 2, chunks: Iterable<string | Uint8Array>): Promise<void> {
  const stream = streamOf(descriptor);
  for (const chunk of chunks) {
    if (closed.has(descriptor)) return;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      stream.write(chunk, resolve),
    );
    if (!error) continue;
    closed.add(descriptor);
    if (error.code !== "EPIPE") throw error;
  }
}

export function show({ kind, text }: Message): void {
  const descriptor = kind === "note" ? 2 : summaryDescriptor();
  if (kept) kept.push({ kind, text });
  else if (!closed.has(descriptor)) streamOf(descriptor).write(`${printable(withoutPasswords(text))}\n`);
}

/** Keeps the messages from now on in `messages`, to be shown in their turn; or else shows them again. */
export function keepMessages(messages: Message[] | undefined): void {
  kept = messages;
}
