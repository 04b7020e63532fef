import type { PhotoFeatures } from "@vl/jobs";
import { DESCRIPTOR_BYTES } from "@vl/jobs/internal";

// Where a photo came from. These numbers are stored.
export const RELATIVE_PATH = 0;
export const ABSOLUTE_PATH = 1;
export const PROGRAM = 2;

const FRAME_BYTES = 16;

/** What tells whether a file has changed. Of a program's pixels, only the digest counts. */
export interface Fingerprint {
  bytes: number;
  modified: string;
  digest: string;
}

export interface StoredPhoto extends Fingerprint {
  key: string;
  origin: number;
  /** Of its features. */
  count: number;
}

export interface Arrival extends Omit<StoredPhoto, "count"> {
  /** None if the contents are as they were. */
  features?: PhotoFeatures;
}

export type Placed = Omit<PhotoFeatures, "descriptors">;

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** A view of stored bytes as 32-bit numbers; a copy if they are not aligned. */
export function numbersIn<Numbers>(
  Type: new (buffer: ArrayBufferLike, offset: number, length: number) => Numbers,
  bytes: Uint8Array,
): Numbers {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Type(aligned.buffer, aligned.byteOffset, aligned.length >> 2);
}

export function placedFrom(width: number, height: number, frames: Uint8Array): Placed {
  const data = numbersIn<Float32Array>(Float32Array, frames);
  return { width, height, frames: { data, rows: frames.length / FRAME_BYTES, cols: 4 } };
}

export function withDescriptors(placed: Placed, data: Uint8Array): PhotoFeatures {
  return { ...placed, descriptors: { data, rows: placed.frames.rows, cols: DESCRIPTOR_BYTES } };
}

/** Any string as well-formed text without NUL, which is all that a database keeps intact. */
export function escaped(key: string): string {
  return key.replace(
    /[\0\p{Cs}\uffff]/gu,
    (unit) => `\uffff${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function unescaped(text: string): string {
  return text.replace(/\uffff([0-9a-f]{4})/g, (_, digits) =>
    String.fromCharCode(Number.parseInt(digits, 16)),
  );
}
