import type { Table } from "./table";

/** The TEXMEX format: each vector is its length as a little-endian int32, then that many bytes. */
export function readBvecs(bytes: Buffer): Table {
  const cols = bytes.length >= 4 ? bytes.readInt32LE(0) : 0;
  const rows = bytes.length / (4 + cols);
  if (cols < 1 || !Number.isInteger(rows)) {
    throw new Error(
      `the .bvecs file is truncated or damaged: ${bytes.length} bytes are not whole vectors of length ${cols}`,
    );
  }
  const data = new Uint8Array(rows * cols);
  for (let row = 0; row < rows; row++) {
    const at = row * (4 + cols);
    if (bytes.readInt32LE(at) !== cols)
      throw new Error(`row ${row + 1} has length ${bytes.readInt32LE(at)}, and row 1 has ${cols}`);
    bytes.copy(data, row * cols, at + 4, at + 4 + cols);
  }
  return { data, rows, cols };
}
