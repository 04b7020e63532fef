import { invalidFile, pastLimit } from "../faults";
import type { ByteReader } from "../files/byte-reader";
import { encodingOf, MAX_TEXT_BYTES } from "../files/text";

const MAX_LINE_LENGTH = 2 ** 26;
// Strings this short die young, which keeps the heap small.
const PIECE_BYTES = 65536;

/** The most numbers that a text can hold: each takes a digit and a mark. */
export function mostNumbersIn({ size }: ByteReader): number {
  return Math.ceil(Math.min(size ?? Infinity, MAX_TEXT_BYTES) / 2) + 1;
}

/** Text without its byte-order mark, in pieces. Only ASCII matters in a table of numbers, so any code page will do. */
export async function* textOf(reader: ByteReader): AsyncGenerator<string> {
  const decoder = new TextDecoder(encodingOf(await reader.peek(64)));
  for (let isFirst = true; ; isFirst = false) {
    const bytes = await reader.read(PIECE_BYTES);
    if ((reader.size ?? reader.position) > MAX_TEXT_BYTES)
      throw pastLimit("a text file may have at most 400 MiB; save the array as .npy");
    const isLast = (await reader.peek(1)).length === 0;
    const text = decoder.decode(bytes, { stream: !isLast });
    if (
      text.includes("\0") ||
      (isFirst && /\p{Cc}/u.test(text.slice(0, 1024).replace(/\s/g, "").replaceAll("\x1a", "")))
    )
      throw invalidFile(
        "not an array file: expected .npy, .npz, .bvecs, .fvecs, .ivecs, JSON, or CSV in UTF-8 or UTF-16",
      );
    // Old Windows tools end a file with Ctrl-Z.
    yield isLast && text.endsWith("\x1a") ? text.slice(0, -1) : text;
    if (isLast) return;
  }
}

/** The lines of a text, some at a time. */
export async function* linesOf(reader: ByteReader): AsyncGenerator<string[]> {
  let open = "";
  let isAfterReturn = false;
  for await (const piece of textOf(reader)) {
    const lines = (isAfterReturn && piece.startsWith("\n") ? piece.slice(1) : piece).split(/\r\n|\r|\n/);
    isAfterReturn = piece.endsWith("\r");
    lines[0] = open + lines[0];
    open = lines.pop() as string;
    if (open.length > MAX_LINE_LENGTH)
      throw pastLimit("a line may have at most 64 MiB; save the array as .npy");
    yield lines;
  }
  yield [open];
}

export async function wholeText(reader: ByteReader): Promise<string> {
  let text = "";
  for await (const piece of textOf(reader)) text += piece;
  return text;
}
