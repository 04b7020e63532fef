import type { Entry, ZipFile } from "yauzl";
import { causeOf, invalidFile, invalidOption } from "../faults";
import { ByteReader } from "../files/byte-reader";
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

/** Gives `use` the bytes of the array called `name` in a .npz file, or of its only one. */
export async function withNpzArray<T>(
  path: string,
  reader: ByteReader,
  name: string | undefined,
  use: (reader: ByteReader) => Promise<T>,
): Promise<T> {
  const { zip, entries } = await entriesOf(path, reader);
  try {
    const arrays = entries.filter(({ fileName }) => fileName.endsWith(".npy"));
    const names = arrays.map(({ fileName }) => fileName.slice(0, -4));
    if (arrays.length === 0)
      throw invalidFile("it is a zip archive, such as .xlsx, which is unsupported; save one sheet as CSV");
    const entry = name === undefined && arrays.length === 1 ? arrays[0] : arrays[names.indexOf(name ?? "")];
    if (!entry) throw invalidOption(`it holds the arrays ${names.join(", ")}; choose one with \`array\``);
    const inner = new ByteReader(await zip.openReadStreamPromise(entry), entry.uncompressedSize);
    return await use(inner).finally(() => inner.close());
  } finally {
    zip.close();
  }
}
