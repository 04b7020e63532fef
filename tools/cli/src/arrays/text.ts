const MAX_TEXT_BYTES = 400 * 2 ** 20;

function encodingOf(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe") return "utf-16le";
  if (mark === "feff") return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const zero = bytes.subarray(0, 64).indexOf(0);
  return zero < 0 ? "utf-8" : zero % 2 ? "utf-16le" : "utf-16be";
}

/** Text without its byte-order mark. Only ASCII matters in a table of numbers, so any code page will do. */
export function decodeText(bytes: Buffer): string {
  if (bytes.length > MAX_TEXT_BYTES)
    throw new Error("a text file may have at most 400 MiB; save the array as .npy");
  if (bytes.toString("latin1", 0, 4) === "PK\x03\x04") {
    throw new Error("it is a zip archive, such as .xlsx or .npz; save one array as CSV or .npy");
  }
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes("\0") || /\p{Cc}/u.test(text.slice(0, 1024).replace(/\s/g, "").replaceAll("\x1a", ""))) {
    throw new Error("not an array file: expected .npy, .bvecs, JSON, or CSV in UTF-8 or UTF-16");
  }
  // Old Windows tools end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}
