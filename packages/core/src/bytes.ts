import { kindOf, reject } from "./errors";
import { checkAttached } from "./validate";

/** The contents of a file, as read by Node or by `fetch`. */
export type Bytes = Uint8Array | ArrayBuffer;

export function checkBytes(bytes: Bytes): Uint8Array {
  const kind = kindOf(bytes);
  if (kind !== "Uint8Array" && !kind.endsWith("ArrayBuffer"))
    reject("INVALID_INPUT", "bytes", "a Uint8Array or an ArrayBuffer", bytes);
  checkAttached("bytes", bytes);
  return kind === "Uint8Array" ? (bytes as Uint8Array) : new Uint8Array(bytes);
}
