// Text files in whatever encoding a tool or a spreadsheet saved them.
import { pastLimit } from "../faults";
import { readBytes } from "./byte-reader";

export const MAX_TEXT_BYTES: number = 400 * 2 ** 20;

export function encodingOf(head: Buffer): string {
  const mark = head.toString("hex", 0, 2);
  if (mark === "fffe") return "utf-16le";
  if (mark === "feff") return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const zero = head.subarray(0, 64).indexOf(0);
  return zero < 0 ? "utf-8" : zero % 2 ? "utf-16le" : "utf-16be";
}

/** By its byte-order mark or its XML declaration; else UTF-8, or what Windows writes if it is not that. */
export async function readText(path: string): Promise<string> {
  const bytes = await readBytes(path);
  if (bytes.length > MAX_TEXT_BYTES) throw pastLimit("a text file may have at most 400 MiB");
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(
    bytes.toString("latin1", 0, 200),
  )?.[1];
  let text: string;
  try {
    text = new TextDecoder(declared ?? encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // UTF-8 with a stray byte still has well-formed accents, which a code page hardly ever makes.
    text = new TextDecoder().decode(bytes);
    if (!/[\u00a0-\ufffc]/.test(text)) text = new TextDecoder("windows-1252").decode(bytes);
  }
  // Old Windows tools end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

export function linesIn(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}
