import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { causeOf, invalidFile, invalidOption } from "../faults";
import { ByteReader, withChecksum } from "../files/byte-reader";
import { statsOf } from "../files/paths";

export function isZip(head: Buffer): boolean {
  return head.toString("latin1", 0, 4) === "PK\x03\x04";
}

async function entriesOf(path: string, reader: ByteReader): Promise<{ zip: ZipFile; entries: Entry[] }> {
  const { default: yauzl } = await import("yauzl");
  try {
    // A zip's directory is at its end, so one that comes through a pipe must be held whole.
    const isFile = reader.size !== undefined && statsOf(path)?.isFile();
    const zip = await (isFile
      ? yauzl.openPromise(path, { autoClose: false })
      : yauzl.fromBufferPromise(await reader.rest()));
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    return { zip, entries };
  } catch (error) {
    throw invalidFile(`the zip archive is truncated or damaged (${causeOf(error)})`);
  }
}

async function* checkedBytes(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  let checksum = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw invalidFile(`the zip archive is truncated or damaged (${causeOf(error)})`);
  }
  if (checksum !== entry.crc32)
    throw invalidFile(`the zip archive is damaged: the CRC of ${entry.fileName} is wrong`);
}

/** The arrays of an open .npz file. */
export interface Npz {
  names: string[];
  /** Gives `use` the bytes of the array called `name`, or of the only one. */
  read<T>(name: string | undefined, use: (reader: ByteReader) => Promise<T>): Promise<T>;
}

export async function withNpz<T>(
  path: string,
  reader: ByteReader,
  use: (npz: Npz) => Promise<T>,
): Promise<T> {
  const { zip, entries } = await entriesOf(path, reader);
  const arrays = entries.filter(({ fileName }) => fileName.endsWith(".npy"));
  const names = arrays.map(({ fileName }) => fileName.slice(0, -4));
  const read: Npz["read"] = async (name, useArray) => {
    const entry = name === undefined && arrays.length === 1 ? arrays[0] : arrays[names.indexOf(name ?? "")];
    if (!entry) throw invalidOption(`it holds the arrays ${names.join(", ")}; choose one with \`array\``);
    const inner = new ByteReader(Readable.from(checkedBytes(zip, entry)), entry.uncompressedSize);
    return withChecksum(inner, useArray).finally(() => inner.close());
  };
  try {
    if (arrays.length === 0)
      throw invalidFile("it is a zip archive, such as .xlsx, which is unsupported; save one sheet as CSV");
    return await use({ names, read });
  } finally {
    zip.close();
  }
}

export function withNpzArray<T>(
  path: string,
  reader: ByteReader,
  name: string | undefined,
  use: (reader: ByteReader) => Promise<T>,
): Promise<T> {
  return withNpz(path, reader, (npz) => npz.read(name, use));
}
