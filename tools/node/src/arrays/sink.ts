import { pastLimit } from "../faults";
import { MAX_BYTES } from "../files/byte-reader";
import type { Numbers } from "../types";
import type { NumbersType } from "./table";

/** An array for a file's numbers. Pages that are never written take no memory, so it may be generous. */
export function newNumbers<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  const size = `${(bytes / 2 ** 30).toFixed(1)} GiB`;
  if (bytes > MAX_BYTES) throw pastLimit(`its numbers take ${size}, and the limit is 4 GiB; split the file`);
  try {
    return new Type(length);
  } catch {
    throw pastLimit(`its numbers take ${size}, which this machine refused; split the file`);
  }
}

/** Gathers numbers as bytes for as long as all are bytes, and then as doubles. */
export class NumberSink {
  length = 0;
  private data: Uint8Array | Float64Array;
  private isBytes = true;

  /** `most` is the most numbers that there can be. */
  constructor(most: number) {
    this.data = newNumbers(Uint8Array, most);
  }

  push(value: number): void {
    if (this.isBytes && (value & 255) !== value) {
      const doubles = newNumbers(Float64Array, this.data.length);
      doubles.set(this.numbers());
      this.data = doubles;
      this.isBytes = false;
    }
    this.data[this.length++] = value;
  }

  numbers(): Uint8Array | Float64Array {
    return this.data.subarray(0, this.length);
  }
}
