// A table to classify may have its columns in another order than the training data had.
import { counted, listed, type Note, sameKind, type Table } from "@vl/node/internal";
import type { SvmModel } from "@vl/svm";

/** Column i of the result is the table's column `sources[i]`, or zeros if that is −1. */
function rearranged({ data, rows, cols, hasOwnType }: Table, sources: number[]): Table {
  const picked = sameKind(data, rows * sources.length);
  for (let row = 0, at = 0; row < rows; row++)
    for (const source of sources) picked[at++] = source < 0 ? 0 : data[row * cols + source];
  return { data: picked, rows, cols: sources.length, hasOwnType };
}

function keyOf(name: string): string {
  return name.normalize().toLowerCase();
}

function positionsOf(wanted: string[], names: string[]): number[] {
  const positions = new Map(names.map((name, col) => [keyOf(name), col]));
  return wanted.map((name) => positions.get(keyOf(name)) ?? -1);
}

/** A sparse file need not mention every feature, and may mention some that training never saw. */
function withSparseColumns(table: Table, { columnNames, weights }: SvmModel, note: Note): Table {
  const names = table.columnNames as string[];
  const areIndices = columnNames?.every((name) => /^\d+$/.test(name));
  const wanted =
    columnNames && areIndices
      ? columnNames
      : Array.from({ length: weights.cols }, (_, col) => `${Number(names[0] ?? 1) + col}`);
  const sources = positionsOf(wanted, names);
  const unknown = names.length - sources.filter((source) => source >= 0).length;
  if (unknown > 0) note(`left out ${counted(unknown, "feature")} whose index the model does not have`);
  return rearranged(table, sources);
}

export function withModelColumns(table: Table, model: SvmModel, note: Note): Table {
  if (table.isSparse) return withSparseColumns(table, model, note);
  const wanted = model.columnNames;
  const names = table.columnNames;
  const dimension = model.weights.cols;
  const isSame = wanted && names && wanted.map(keyOf).join("\n") === names.map(keyOf).join("\n");
  if (wanted && names && !isSame) {
    const sources = positionsOf(wanted, names);
    if (!sources.includes(-1) && new Set(sources).size === dimension) {
      note(`its columns are taken by name, as in training: ${listed(wanted)}`);
      return rearranged(table, sources);
    }
    if (table.cols === dimension)
      note(
        `its columns are called ${listed(names)}, and the model's ${listed(wanted)}; they are taken in their order`,
      );
  }
  if (table.rows > 0 && table.cols !== dimension)
    throw new Error(`it has ${counted(table.cols, "column")}, and the model was trained on ${dimension}`);
  return table;
}
