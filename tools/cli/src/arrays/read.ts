import type { Command } from "commander";
import { noteAbout } from "../failure";
import { type ByteReader, withBytes } from "../io/byte-reader";
import { readCsv } from "./csv";
import type { LayoutFlags } from "./csv-layout";
import { readJson } from "./json";
import { isNpy, readNpy } from "./npy";
import { isZip, withNpzArray } from "./npz";
import type { Table } from "./table";
import { encodingOf } from "./text";
import { readVecs, vecsFormatOf } from "./vecs";

export const ARRAY_FILES = ".npy, .npz, CSV, JSON, .bvecs, .fvecs or .ivecs";

export interface TableFlags extends LayoutFlags {
  array?: string;
}

export function withTableFlags(command: Command): Command {
  return command
    .option("--header", "the first full row of a CSV file holds names (default: judged from its cells)")
    .option("--no-header", "the first row of a CSV file holds data")
    .option("--row-names", "its first column holds names (default: judged likewise)")
    .option("--no-row-names", "its first column holds data")
    .option("--array <name>", "the array to read from a .npz file");
}

export async function looksLikeJson(path: string, reader: ByteReader): Promise<boolean> {
  const head = await reader.peek(1024);
  return (
    /\.json(\.gz)?$/i.test(path) ||
    /^\s*(\[\s*[[\d-]|\{)/.test(new TextDecoder(encodingOf(head)).decode(head))
  );
}

export async function parseTable(path: string, reader: ByteReader, flags: TableFlags): Promise<Table> {
  const head = await reader.peek(8);
  const vecs = vecsFormatOf(path);
  if (head.length === 0) throw new Error("the file is empty");
  if (isNpy(head)) return readNpy(reader);
  if (vecs) return readVecs(reader, vecs);
  if (isZip(head)) return withNpzArray(path, reader, flags.array, readNpy);
  return (await looksLikeJson(path, reader)) ? readJson(reader) : readCsv(reader, flags, noteAbout(path));
}

export function readTable(path: string, flags: TableFlags = {}): Promise<Table> {
  return withBytes(path, (reader) => parseTable(path, reader, flags));
}
