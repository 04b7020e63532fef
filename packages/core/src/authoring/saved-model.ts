// The one container of all saved models; docs/formats.md describes it.
import { type Bytes, checkBytes } from "../bytes";
import { kindOf, VlError } from "../errors";
import { type ArrayType, allocate, type NumberArray } from "../memory";
import { settings } from "../settings";
import { crc32 } from "./checksum";

export interface ModelFormat {
  /** The package's name without its scope, in at most 8 letters. */
  kind: string;
  version: number;
  /** The oldest version that is still read. Default: `version`. */
  oldestVersion?: number;
  /** How many u32 sizes follow the version. */
  sizeCount: number;
}

const SIGNATURE = "\x89VLM";
const MAGIC_BYTES = 12;
const SIZES_AT = 16;
const CHECKSUM_BYTES = 4;
const LEAST_SHARED_BYTES = 8388608;

function magicOf(kind: string): string {
  return (SIGNATURE + kind).padEnd(MAGIC_BYTES, "\0");
}

function padded(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}

function bytesOf(array: NumberArray): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function writeModel(
  format: ModelFormat,
  sizes: number[],
  arrays: NumberArray[],
): Uint8Array<ArrayBuffer> {
  const magic = Uint8Array.from(magicOf(format.kind), (letter) => letter.charCodeAt(0));
  const header = Uint8Array.of(...magic, ...bytesOf(Uint32Array.of(format.version, ...sizes)));
  const parts = [header, ...arrays.map(bytesOf)];
  const file = allocate(
    Uint8Array,
    parts.reduce((total, part) => total + padded(part.length), CHECKSUM_BYTES),
  );
  let at = 0;
  for (const part of parts) {
    file.set(part, at);
    at += padded(part.length);
  }
  file.set(bytesOf(Uint32Array.of(crc32(file.subarray(0, at)))), at);
  return file;
}

/** Reads a saved model's arrays in order, once its magic, checksum and version have been checked. */
export class ModelReader {
  readonly version: number;
  readonly sizes: number[];
  private readonly kind: string;
  private readonly body: Uint8Array;
  private position: number;

  constructor(format: ModelFormat, file: Bytes) {
    const bytes = checkBytes(file);
    this.kind = format.kind;
    const magic = String.fromCharCode(...bytes.subarray(0, MAGIC_BYTES));
    if (magic !== magicOf(format.kind)) {
      const other = magic.length === MAGIC_BYTES && /^\x89VLM([a-z]+)\0*$/.exec(magic)?.[1];
      this.refuse(other ? `it holds a model of ${other}` : "it does not start like one");
    }
    this.position = padded(SIZES_AT + 4 * format.sizeCount);
    this.body = bytes.subarray(0, -CHECKSUM_BYTES);
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (this.body.length < SIZES_AT || crc32(this.body) !== words.getUint32(this.body.length, true)) {
      this.refuse("its checksum is wrong, so it is truncated or damaged");
    }
    const version = words.getUint32(MAGIC_BYTES, true);
    this.version = version;
    if (version > format.version || version < (format.oldestVersion ?? format.version)) {
      this.refuse(
        `its format is version ${version}, and this release reads ${format.version}; update the package`,
      );
    }
    if (this.body.length < this.position) this.refuse("its header is cut short");
    this.sizes = Array.from({ length: format.sizeCount }, (_, i) => words.getUint32(SIZES_AT + 4 * i, true));
  }

  refuse(cause: string): never {
    throw new VlError("INVALID_FILE", `Not a valid saved ${this.kind} model: ${cause}.`);
  }

  /** The next array. A large one shares the file's memory, since copying takes far longer than the checksum. */
  array<T extends NumberArray>(Type: ArrayType<T>, length: number): T {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    if (!(bytes >= 0 && bytes <= this.body.length - this.position))
      this.refuse("its sizes promise more than it holds");
    const stored = this.body.subarray(this.position, this.position + bytes);
    this.position += padded(bytes);
    const { buffer, byteOffset } = stored;
    const canShare =
      kindOf(buffer) === "ArrayBuffer" && byteOffset % Type.BYTES_PER_ELEMENT === 0 && !settings().allocator;
    if (canShare && bytes >= LEAST_SHARED_BYTES) return new Type(buffer as ArrayBuffer, byteOffset, length);
    const array = allocate(Type, length);
    bytesOf(array).set(stored);
    return array;
  }

  /** Runs a check on what was read. Its failure is then the file's. */
  check<T>(test: () => T): T {
    try {
      return test();
    } catch (error) {
      return this.refuse((error as Error).message.replace(/\.$/, ""));
    }
  }

  /** Refuses a file that holds more than was read. */
  finish(): void {
    if (this.position !== this.body.length) this.refuse("its length does not fit its sizes");
  }
}
