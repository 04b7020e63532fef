// A file's name on Unix is bytes, which need not be UTF-8. As in Python, each byte that is not stands in a path as
// one of the lone surrogates U+DC80 to U+DCFF.
import { isUtf8 } from "node:buffer";

const ESCAPE = 0xdc00;
const ESCAPED_BYTE: RegExp = /([\udc80-\udcff])/u;
const LONGEST_CHARACTER = 4;

export function nameOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = "";
  for (let at = 0; at < bytes.length; ) {
    let length = 1;
    while (length <= LONGEST_CHARACTER && !isUtf8(bytes.subarray(at, at + length))) length++;
    if (length > LONGEST_CHARACTER) name += String.fromCharCode(ESCAPE + bytes[at++]);
    else {
      name += bytes.toString("utf8", at, at + length);
      at += length;
    }
  }
  return name;
}

/** A path as Node's file functions must be given it. */
export function onDisk(path: string): string | Buffer {
  if (process.platform === "win32" || !ESCAPED_BYTE.test(path)) return path;
  const pieces = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, at) => (at % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE) : Buffer.from(piece))),
  );
}
