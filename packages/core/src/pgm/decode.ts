import { type Bytes, checkBytes } from "../bytes";
import { VlError } from "../errors";
import { allocate } from "../memory";
import type { Image } from "../types";

/** A decoded PGM file, with its samples as stored. */
export interface PgmImage extends Required<Image<Uint8Array<ArrayBuffer> | Uint16Array<ArrayBuffer>>> {
  /** The value that stands for white. Above 255, `data` is a `Uint16Array`. */
  maxValue: number;
}

const LINE_FEED = 10;
const HASH = 35;
const ZERO = 48;

function malformed(cause: string): never {
  throw new VlError("INVALID_FILE", `Not a valid PGM file: ${cause}.`);
}

function isSpace(byte: number): boolean {
  return byte === 32 || byte === 9 || byte === 13 || byte === LINE_FEED;
}

class Scanner {
  readonly bytes: Uint8Array;
  position = 2;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** The next decimal number, or NaN if none follows. */
  number(allowComments: boolean): number {
    const { bytes } = this;
    for (; this.position < bytes.length; this.position++) {
      if (allowComments && bytes[this.position] === HASH) {
        const end = bytes.indexOf(LINE_FEED, this.position);
        this.position = end < 0 ? bytes.length : end;
      } else if (!isSpace(bytes[this.position])) break;
    }
    const start = this.position;
    let value = 0;
    for (; bytes[this.position] >= ZERO && bytes[this.position] <= ZERO + 9; this.position++) {
      value = value * 10 + (bytes[this.position] - ZERO);
    }
    return this.position > start ? value : Number.NaN;
  }

  headerField(name: string): number {
    const isSeparated = isSpace(this.bytes[this.position]) || this.bytes[this.position] === HASH;
    const value = this.number(true);
    if (!isSeparated || Number.isNaN(value)) malformed(`the header has no ${name}`);
    if (value === 0) malformed(`the ${name} is 0`);
    return value;
  }
}

function readText(scanner: Scanner, data: Uint8Array | Uint16Array): void {
  const largest = 256 ** data.BYTES_PER_ELEMENT - 1;
  const { bytes } = scanner;
  for (let index = 0; index < data.length; index++) {
    const value = scanner.number(false);
    const atEnd = scanner.position >= bytes.length;
    if (Number.isNaN(value) && atEnd) malformed(`it ends after ${index} of ${data.length} samples`);
    if (!(value <= largest) || !(atEnd || isSpace(bytes[scanner.position]))) {
      malformed(`sample ${index} is not a whole number from 0 to ${largest}`);
    }
    data[index] = value;
  }
}

function readBinary(body: Uint8Array, data: Uint8Array | Uint16Array): void {
  if (data.BYTES_PER_ELEMENT === 1) data.set(body.subarray(0, data.length));
  else for (let i = 0; i < data.length; i++) data[i] = (body[2 * i] << 8) | body[2 * i + 1];
}

/** Reads a binary (P5) or text (P2) PGM file of 8 or 16 bits. Samples are kept as stored. */
export function decodePgm(file: Bytes): PgmImage {
  const bytes = checkBytes(file);
  const magic = String.fromCharCode(bytes[0], bytes[1]);
  if (magic !== "P2" && magic !== "P5") malformed("it does not start with P2 or P5");
  const scanner = new Scanner(bytes);
  const width = scanner.headerField("width");
  const height = scanner.headerField("height");
  const maxValue = scanner.headerField("maximum value");
  if (maxValue > 65535) malformed(`the maximum value is ${maxValue}, above 65535`);
  if (!isSpace(bytes[scanner.position++])) malformed("no white space follows the maximum value");

  const body = bytes.subarray(scanner.position);
  const samples = width * height;
  const leastBytes = magic === "P2" ? 2 * samples - 1 : samples * (maxValue > 255 ? 2 : 1);
  if (body.length < leastBytes) {
    malformed(
      `it is truncated: ${width} × ${height} samples need ${leastBytes} bytes, and ${body.length} follow the header`,
    );
  }
  const data = maxValue > 255 ? allocate(Uint16Array, samples) : allocate(Uint8Array, samples);
  if (magic === "P2") readText(scanner, data);
  else readBinary(body, data);
  return { data, width, height, channels: 1, maxValue };
}
