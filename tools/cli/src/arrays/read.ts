import type { ArrayLayout } from "@vl/node";
import { parseTable, type Table, withBytes } from "@vl/node/internal";
import type { Command } from "commander";
import { noteAbout } from "../failure";

export const ARRAY_FILES = ".npy, .npz, CSV, JSON, libsvm, .bvecs, .fvecs or .ivecs";

export type TableFlags = ArrayLayout;

export function withTableFlags(command: Command): Command {
  return command
    .option("--header", "the first full row of a CSV file holds names (default: judged from its cells)")
    .option("--no-header", "the first row of a CSV file holds data")
    .option("--row-names", "its first column holds names (default: judged from its cells)")
    .option("--no-row-names", "its first column holds data")
    .option("--array <name>", "the array to read from a .npz file");
}

export function readTable(path: string, flags: TableFlags = {}): Promise<Table> {
  return withBytes(path, (reader) => parseTable(path, reader, flags, noteAbout(path)));
}
