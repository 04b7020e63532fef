// Text files in whatever encoding a tool or a spreadsheet saved them.
import { encodingOf, MAX_TEXT_BYTES } from "../arrays/text";
import { pastLimit } from "../faults";
import { readBytes } from "./byte-reader";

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
