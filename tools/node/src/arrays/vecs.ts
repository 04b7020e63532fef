// The TEXMEX formats: each vector is its length as an int32, then that many bytes, floats or integers.
import { invalidFile, pastLimit } from "../faults";
import { type ByteReader, CHUNK_BYTES, MAX_BYTES } from "../files/byte-reader";
import type { Numbers } from "../types";
import { swapBytes } from "./npy";
import { newNumbers } from "./sink";
import type { NumbersType, Table } from "./table";

const TYPES: Record<string, NumbersType<Numbers>> = {
  bvecs: Uint8Array,
  fvecs: Float32Array,
  ivecs: Int32Array,
};
const MAX_COLS = 2 ** 24;

export function vecsFormatOf(path: string): string | undefined {
  return /\.([bfi]vecs)(\.gz)?$/i.exec(path)?.[1].toLowerCase();
}

export async function readVecs(reader: ByteReader, format: string): Promise<Table> {
  const damaged = (cause: string): never => {
    throw invalidFile(`the .${format} file is truncated or damaged: ${cause}`);
  };
  const Type = TYPES[format];
  const head = Buffer.concat([await reader.peek(4)], 4);
  const isBigEndian = head.readUInt32BE() < head.readUInt32LE() && head.readUInt32LE() >= MAX_COLS;
  const lengthAt = (bytes: Buffer, at: number): number =>
    isBigEndian ? bytes.readInt32BE(at) : bytes.readInt32LE(at);
  const cols = lengthAt(head, 0);
  if (cols < 1 || cols >= MAX_COLS) damaged(`its first vector has length ${cols}`);
  const rowBytes = cols * Type.BYTES_PER_ELEMENT;
  const most = Math.floor(reader.size === undefined ? MAX_BYTES / rowBytes : reader.size / (4 + rowBytes));
  const data = newNumbers(Type, most * cols);
  const target = new Uint8Array(data.buffer);
  const block = Buffer.alloc(Math.ceil(CHUNK_BYTES / (4 + rowBytes)) * (4 + rowBytes));
  let rows = 0;
  for (let filled = await reader.fill(block); filled > 0; filled = await reader.fill(block)) {
    for (let at = 0; at < filled; at += 4 + rowBytes) {
      if (at + 4 <= filled && lengthAt(block, at) !== cols)
        throw invalidFile(`row ${rows + 1} has length ${lengthAt(block, at)}, and row 1 has ${cols}`);
      if (at + 4 + rowBytes > filled) damaged(`it ends in the middle of row ${rows + 1}`);
      if (rows === most)
        throw pastLimit("its numbers take more than 4 GiB, which is the limit; split the file");
      target.set(block.subarray(at + 4, at + 4 + rowBytes), rows++ * rowBytes);
    }
  }
  const numbers = data.subarray(0, rows * cols);
  if (isBigEndian) swapBytes(numbers);
  return { data: numbers, rows, cols, hasOwnType: true };
}
