import { readFile } from "node:fs/promises";
import type { Command } from "commander";
import { readBvecs } from "./bvecs";
import { readCsv } from "./csv";
import { readJson } from "./json";
import { isNpy, readNpy } from "./npy";
import type { Table } from "./table";
import { decodeText } from "./text";

export const ARRAY_FILES = ".npy, CSV, JSON or .bvecs";

export interface TableFlags {
  header?: boolean;
}

export function withTableFlags(command: Command): Command {
  return command
    .option("--header", "the first full row of a CSV file holds names (default: judged from its cells)")
    .option("--no-header", "the first row of a CSV file holds data");
}

export async function readTable(path: string, flags: TableFlags = {}): Promise<Table> {
  return parseTable(path, await readFile(path), flags);
}

export function parseTable(path: string, bytes: Buffer, { header }: TableFlags): Table {
  if (bytes.length === 0) throw new Error("the file is empty");
  if (isNpy(bytes)) return readNpy(bytes);
  if (/\.bvecs$/i.test(path)) return readBvecs(bytes);
  const text = decodeText(bytes);
  return /\.json$/i.test(path) || /^\s*(\[\s*[[\d-]|\{)/.test(text) ? readJson(text) : readCsv(text, header);
}
