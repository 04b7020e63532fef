import type { Note } from "../faults";
import { invalidFile } from "../faults";
import type { ByteReader } from "../files/byte-reader";
import { encodingOf } from "../files/text";
import type { ArrayLayout } from "../types";
import { readCsv } from "./csv";
import { readJson } from "./json";
import type { LabelChoice } from "./label-column";
import { readLabelledNpz } from "./labelled-npz";
import { looksLikeLibsvm, readLibsvm } from "./libsvm";
import { isNpy, readNpy } from "./npy";
import { isZip, withNpz, withNpzArray } from "./npz";
import type { Table } from "./table";
import { readVecs, vecsFormatOf } from "./vecs";

export async function looksLikeJson(path: string, reader: ByteReader): Promise<boolean> {
  const head = await reader.peek(1024);
  return (
    /\.json(\.gz)?$/i.test(path) ||
    /^\s*(\[\s*[[\d-]|\{)/.test(new TextDecoder(encodingOf(head)).decode(head))
  );
}

/** With `labels`, it also takes each row's class from a file that has one. */
export async function parseTable(
  path: string,
  reader: ByteReader,
  layout: ArrayLayout,
  note: Note,
  labels?: LabelChoice,
): Promise<Table> {
  const head = await reader.peek(8);
  const vecs = vecsFormatOf(path);
  if (head.length === 0) throw invalidFile("the file is empty");
  if (isNpy(head)) return readNpy(reader);
  if (vecs) return readVecs(reader, vecs);
  if (isZip(head) && labels)
    return withNpz(path, reader, (npz) => readLabelledNpz(npz, layout.array, labels));
  if (isZip(head)) return withNpzArray(path, reader, layout.array, readNpy);
  if (await looksLikeJson(path, reader)) return readJson(reader);
  return (await looksLikeLibsvm(reader)) ? readLibsvm(reader) : readCsv(reader, layout, note, labels);
}
