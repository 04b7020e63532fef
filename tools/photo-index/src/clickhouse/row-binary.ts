// ClickHouse's RowBinary format. Values travel in it and never in SQL, so an id cannot become part of a statement.

interface Values {
  UInt32: number;
  UInt64: bigint;
  Float32: number;
  Float64: number;
  /** A String column of UTF-8. */
  Text: string;
  /** A String column of anything. */
  Bytes: Uint8Array;
}

export type Columns = Record<string, keyof Values>;
export type RowOf<Shape extends Columns> = { [Name in keyof Shape]: Values[Shape[Name]] };

const LONGEST_NUMBER = 8;

export function encodeRows<Shape extends Columns>(columns: Shape, rows: Iterable<RowOf<Shape>>): Buffer {
  const fields = Object.entries(columns);
  let bytes = Buffer.allocUnsafe(2 ** 16);
  let at = 0;
  const makeRoom = (count: number): void => {
    if (at + count > bytes.length) bytes = Buffer.concat([bytes.subarray(0, at)], 2 * (at + count));
  };
  const writeString = (value: Uint8Array): void => {
    let rest = value.length;
    for (; rest >= 0x80; rest >>>= 7) bytes[at++] = (rest & 0x7f) | 0x80;
    bytes[at++] = rest;
    makeRoom(value.length);
    bytes.set(value, at);
    at += value.length;
  };
  for (const row of rows) {
    for (const [name, type] of fields) {
      const value = row[name];
      makeRoom(LONGEST_NUMBER);
      if (type === "UInt32") at = bytes.writeUInt32LE(value as number, at);
      else if (type === "UInt64") at = bytes.writeBigUInt64LE(value as bigint, at);
      else if (type === "Float32") at = bytes.writeFloatLE(value as number, at);
      else if (type === "Float64") at = bytes.writeDoubleLE(value as number, at);
      else writeString(type === "Text" ? Buffer.from(value as string) : (value as Uint8Array));
    }
  }
  return bytes.subarray(0, at);
}

export function decodeRows<Shape extends Columns>(columns: Shape, bytes: Buffer): RowOf<Shape>[] {
  let at = 0;
  const take = (count: number): Buffer => {
    at += count;
    if (at > bytes.length) throw new Error("its answer was cut short");
    return bytes.subarray(at - count, at);
  };
  const readString = (): Buffer => {
    let length = 0;
    for (let factor = 1; ; factor *= 0x80) {
      const [byte] = take(1);
      length += (byte & 0x7f) * factor;
      if (byte < 0x80) return take(length);
    }
  };
  const readers: { [Type in keyof Values]: () => Values[Type] } = {
    UInt32: () => take(4).readUInt32LE(),
    UInt64: () => take(8).readBigUInt64LE(),
    Float32: () => take(4).readFloatLE(),
    Float64: () => take(8).readDoubleLE(),
    Text: () => readString().toString(),
    // A copy, which a worker can take without the whole answer.
    Bytes: () => new Uint8Array(readString()),
  };
  const fields = Object.entries(columns);
  const rows: RowOf<Shape>[] = [];
  while (at < bytes.length)
    rows.push(Object.fromEntries(fields.map(([name, type]) => [name, readers[type]()])) as RowOf<Shape>);
  return rows;
}
