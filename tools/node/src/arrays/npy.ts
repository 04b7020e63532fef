// NumPy's format, read as a stream. No library does that, and so none gets past 2 GiB.
import { invalidFile } from "../faults";
import { type ByteReader, CHUNK_BYTES } from "../files/byte-reader";
import type { Numbers } from "../types";
import { halfToFloat } from "./half";
import { NumberSink, newNumbers } from "./sink";
import type { NumbersType, Table } from "./table";

export interface NpyHeader {
  /** Its dtype as the file spells it. */
  descr: string;
  /** Its kind and bytes, as in "f4". */
  type: string;
  isBigEndian: boolean;
  isFortran: boolean;
  shape: number[];
}

/** An array of any number of axes, the last fastest. */
export interface NdArray {
  data: Numbers;
  shape: number[];
  /** As in the header. `data` has another type for truths, halves and 64-bit integers. */
  type: string;
}

const MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 1e6;
const TYPES: Record<string, NumbersType<Numbers>> = {
  u1: Uint8Array,
  i1: Int8Array,
  u2: Uint16Array,
  i2: Int16Array,
  u4: Uint32Array,
  i4: Int32Array,
  f4: Float32Array,
  f8: Float64Array,
};
const CONVERTED: Record<string, (view: DataView, at: number, isLittle: boolean) => number> = {
  b1: (view, at) => view.getUint8(at),
  f2: (view, at, isLittle) => halfToFloat(view.getUint16(at, isLittle)),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
};

export function isNpy(head: Buffer): boolean {
  return head.toString("latin1", 0, 6) === MAGIC;
}

function damaged(cause: string): never {
  throw invalidFile(`the .npy file is truncated or damaged: ${cause}`);
}

/** Of any dtype. */
async function readAnyHeader(reader: ByteReader): Promise<NpyHeader> {
  const lengthBytes = (await reader.read(8))[6] > 1 ? 4 : 2;
  const length = await reader.read(lengthBytes);
  if (length.length < lengthBytes || length.readUIntLE(0, lengthBytes) > MAX_HEADER_BYTES)
    damaged("it has no header");
  const text = (await reader.read(length.readUIntLE(0, lengthBytes))).toString();
  const field = (name: string, value: string): string =>
    new RegExp(`['"]${name}['"]\\s*:\\s*(${value})`).exec(text)?.[1] ?? damaged(`its header has no ${name}`);
  const descr = field("descr", `\\[|['"][^'"]*`).slice(1);
  const type = descr.replace(/^[<>|=]/, "").replace("?", "b1");
  return {
    descr,
    type,
    isBigEndian: descr.startsWith(">"),
    isFortran: field("fortran_order", "True|False") === "True",
    shape: (field("shape", "\\([\\d\\s,L]*\\)").match(/\d+/g) ?? []).map(Number),
  };
}

function checkNumeric(header: NpyHeader): NpyHeader {
  const { type, descr } = header;
  if (!Object.hasOwn(TYPES, type) && !Object.hasOwn(CONVERTED, type))
    throw invalidFile(
      `its dtype, ${descr || "a record"}, is unsupported; save it as real numbers, as with astype("float64")`,
    );
  return header;
}

export async function readNpyHeader(reader: ByteReader): Promise<NpyHeader> {
  return checkNumeric(await readAnyHeader(reader));
}

export async function readNpyShape(reader: ByteReader): Promise<number[]> {
  return (await readAnyHeader(reader)).shape;
}

/** A list of texts or numbers, each as text. */
export async function readNpyList(reader: ByteReader): Promise<string[]> {
  const header = await readAnyHeader(reader);
  const { type, shape, isBigEndian } = header;
  if (shape.filter((size) => size > 1).length > 1)
    throw invalidFile(`its shape is (${shape.join(", ")}), and labels must be one column`);
  if (type === "O")
    throw invalidFile("it holds Python objects, which are unsupported; save the labels with astype(str)");
  if (!/^[US]\d+$/.test(type))
    return Array.from((await readNumbers(reader, checkNumeric(header))).data, String);
  const isWide = type.startsWith("U");
  const size = Number(type.slice(1)) * (isWide ? 4 : 1);
  const count = shape.reduce((a, b) => a * b, 1);
  const bytes = await reader.rest();
  if (size === 0 || bytes.length < count * size) damaged("it ends too early");
  if (isWide && isBigEndian) bytes.swap32();
  return Array.from({ length: count }, (_, index) => {
    const text = isWide
      ? String.fromCodePoint(...new Uint32Array(bytes.buffer, index * size, size / 4))
      : bytes.toString("utf8", index * size, (index + 1) * size);
    return text.replace(/\0+$/, "");
  });
}

/** Swaps the bytes of each number, in place. */
export function swapBytes(data: Numbers): void {
  const swap = ({ 2: "swap16", 4: "swap32", 8: "swap64" } as const)[data.BYTES_PER_ELEMENT as 2 | 4 | 8];
  for (let at = 0; swap && at < data.byteLength; at += CHUNK_BYTES)
    Buffer.from(data.buffer, data.byteOffset + at, Math.min(CHUNK_BYTES, data.byteLength - at))[swap]();
}

/** Gives each number's place in C order, one after the other, for a file in Fortran order. */
function fortranPlaces(shape: number[]): () => number {
  const strides = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const index = shape.map(() => 0);
  let place = 0;
  return () => {
    const current = place;
    for (let axis = 0; axis < shape.length; axis++) {
      place += strides[axis];
      if (++index[axis] < shape[axis]) break;
      place -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
    return current;
  };
}

/** The file's numbers in their stored order, a block at a time. Each block is gone with the next. */
async function* blocksOf(
  reader: ByteReader,
  { type, isBigEndian }: NpyHeader,
  count: number,
): AsyncGenerator<Numbers> {
  const size = Number(type[1]);
  const bytes = new Uint8Array(CHUNK_BYTES);
  const view = new DataView(bytes.buffer);
  const block = TYPES[type] ? new TYPES[type](bytes.buffer) : new Float64Array(CHUNK_BYTES / size);
  for (let done = 0; done < count; done += block.length) {
    const length = Math.min(block.length, count - done);
    const filled = await reader.fill(bytes.subarray(0, length * size));
    if (filled < length * size) damaged(`it holds ${done + Math.floor(filled / size)} of ${count} numbers`);
    const convert = CONVERTED[type];
    if (convert) for (let i = 0; i < length; i++) block[i] = convert(view, i * size, !isBigEndian);
    else if (isBigEndian) swapBytes(block);
    yield block.subarray(0, length);
  }
}

/** `check` sees the shape before the numbers are read. */
export async function readNdArray(reader: ByteReader, check: (shape: number[]) => void): Promise<NdArray> {
  const header = await readNpyHeader(reader);
  check(header.shape);
  return readNumbers(reader, header);
}

async function readNumbers(reader: ByteReader, header: NpyHeader): Promise<NdArray> {
  const { type, shape } = header;
  const count = shape.reduce((a, b) => a * b, 1);
  const room = Math.floor(((reader.size ?? Infinity) - reader.position) / Number(type[1]));
  if (room < count) damaged(`it holds ${room} of ${shape.join(" × ")} numbers`);
  if (type.endsWith("8") && type !== "f8" && !header.isFortran && count <= 2 ** 29) {
    const sink = new NumberSink(count);
    for await (const block of blocksOf(reader, header, count))
      for (let i = 0; i < block.length; i++) sink.push(block[i]);
    return { data: sink.numbers(), shape, type };
  }
  const data = newNumbers<Numbers>(
    TYPES[type] ?? { b1: Uint8Array, f2: Float32Array }[type] ?? Float64Array,
    count,
  );
  const nextPlace = header.isFortran && shape.length > 1 ? fortranPlaces(shape) : undefined;
  let done = 0;
  for await (const block of blocksOf(reader, header, count)) {
    if (nextPlace) for (let i = 0; i < block.length; i++) data[nextPlace()] = block[i];
    else data.set(block, done);
    done += block.length;
  }
  return { data, shape, type };
}

/** A 2-D array. A 1-D array is a column. */
export async function readNpy(reader: ByteReader): Promise<Table> {
  const { data, shape, type } = await readNdArray(reader, (sizes) => {
    if (sizes.length < 1 || sizes.length > 2)
      throw invalidFile(`its shape is (${sizes.join(", ")}), and (rows, columns) is needed`);
  });
  return {
    data,
    rows: shape[0],
    cols: shape[1] ?? 1,
    hasOwnType: !/^(b1|[iu]8)$/.test(type),
    isFlat: shape.length === 1,
  };
}

export function npyChunks(data: Numbers, shape: readonly number[]): Uint8Array[] {
  const type = Object.keys(TYPES).find((name) => data instanceof TYPES[name]);
  const fields = `{'descr': '${data.BYTES_PER_ELEMENT > 1 ? "<" : "|"}${type}', 'fortran_order': False, 'shape': (${shape.join(", ")}${shape.length > 1 ? "" : ","}), }`;
  const length = Math.ceil((fields.length + 11) / 64) * 64 - 10;
  const header = `${MAGIC}\x01\x00${String.fromCharCode(length & 255, length >> 8)}${fields.padEnd(length - 1)}\n`;
  return [Buffer.from(header, "latin1"), new Uint8Array(data.buffer, data.byteOffset, data.byteLength)];
}
