import { kindOf, reject } from "./errors";

/** The contents of a file, as read by Node or by `fetch`. */
export type Bytes = Uint8Array | ArrayBuffer;

export function checkBytes(bytes: Bytes): Uint8Array {
  const kind = kindOf(bytes);
  if (kind === "Uint8Array") return bytes as Uint8Array;
  if (kind.endsWith("ArrayBuffer")) return new Uint8Array(bytes);
  return reject("INVALID_INPUT", "bytes", "a Uint8Array or an ArrayBuffer", bytes);
}
