// Each derived value starts with a checksum, since SQLite has none, and a flipped bit would give wrong answers.
import { crc32 } from "node:zlib";
import { bytesOf } from "../store/photo";
import { asBytes, type Blob } from "./connection";

const SEAL_BYTES = 4;

/** The derived data is not as it was written. */
export class Damage extends Error {}

export function isDamage(error: unknown): boolean {
  return (
    error instanceof Damage ||
    /malformed|SQLITE_CORRUPT/.test(`${(error as Error)?.message} ${(error as { code?: string })?.code}`)
  );
}

/** `place` is the row's key, so that a value in the wrong row is noticed too. */
export function sealed(place: number, ...parts: ArrayBufferView[]): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(SEAL_BYTES), ...parts.map(bytesOf)]);
  bytes.writeUInt32LE(crc32(bytes.subarray(SEAL_BYTES), place >>> 0));
  return bytes;
}

export function unsealed(place: number, blob: Blob | null | undefined): Uint8Array {
  const bytes = typeof blob === "object" && blob ? asBytes(blob) : undefined;
  if (!bytes || bytes.length < SEAL_BYTES) throw new Damage("a value is missing");
  const contents = bytes.subarray(SEAL_BYTES);
  const checksum = (bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24)) >>> 0;
  if (crc32(contents, place >>> 0) !== checksum) throw new Damage("a checksum is wrong");
  return contents;
}
