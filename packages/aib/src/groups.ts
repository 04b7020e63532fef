// The merges that lose nothing: of all-zero rows, and of rows with equal distributions.
import type { Matrix } from "@vl/core";
import type { Cells } from "./types";

export interface Group {
  rows: number[];
  /** The node that holds them all. */
  node: number;
  /** Their total, in units of the table's largest cell. */
  mass: number;
}

// Rows that agree to 44 bits count as equal, which allows for the rounding in scaled probabilities.
const SPLITTER = 513;

/** Writes a row relative to its largest cell into `shape`, and returns that cell. */
function shapeOf({ data, cols }: Matrix<Cells>, row: number, shape: Float64Array): number {
  let largest = 0;
  for (let col = 0; col < cols; col++) largest = Math.max(largest, data[row * cols + col]);
  for (let col = 0; col < cols; col++) {
    // The absolute value makes -0 hash as 0.
    const share = Math.abs(data[row * cols + col] / largest);
    shape[col] = share * SPLITTER - (share * SPLITTER - share);
  }
  return largest;
}

function hashOf(words: Int32Array): number {
  let hash = 0;
  for (const word of words) hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x2c1b3c6d) + 1;
  return hash >> 2;
}

/** The rows by their distributions, in order of first appearance, and the all-zero rows. */
function sortRows(matrix: Matrix<Cells>): { equals: number[][]; nulls: number[] } {
  const shape = new Float64Array(matrix.cols);
  const other = new Float64Array(matrix.cols);
  const words = new Int32Array(shape.buffer);
  const hasShape = ([row]: number[]): boolean =>
    shapeOf(matrix, row, other) > 0 && other.every((share, col) => share === shape[col]);
  const buckets = new Map<number, number[][]>();
  const equals: number[][] = [];
  const nulls: number[] = [];
  for (let row = 0; row < matrix.rows; row++) {
    if (shapeOf(matrix, row, shape) === 0) {
      nulls.push(row);
      continue;
    }
    const hash = hashOf(words);
    const bucket = buckets.get(hash) ?? [];
    const known = bucket.find(hasShape);
    if (known) {
      known.push(row);
    } else {
      equals.push([row]);
      buckets.set(hash, [...bucket, equals[equals.length - 1]]);
    }
  }
  return { equals, nulls };
}

/** Makes the free merges in `parents`. Gives the groups that are left, heaviest first, and the next node. */
export function mergeEquals(
  matrix: Matrix<Cells>,
  largest: number,
  clusterNull: boolean,
  parents: Int32Array,
): { groups: Group[]; nextNode: number } {
  const { data, cols } = matrix;
  const { equals, nulls } = sortRows(matrix);
  let nextNode = matrix.rows;
  const join = (a: number, b: number): number => {
    parents[a] = nextNode;
    parents[b] = nextNode;
    return nextNode++;
  };
  const groups = equals.map((rows, index) => {
    let mass = 0;
    for (const row of rows) for (let col = 0; col < cols; col++) mass += data[row * cols + col] / largest;
    return { rows, mass, node: (clusterNull && index === 0 ? nulls.concat(rows) : rows).reduce(join) };
  });
  return { groups: groups.sort((a, b) => b.mass - a.mass), nextNode };
}
