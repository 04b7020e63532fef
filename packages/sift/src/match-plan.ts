// What matching does before and after its searches, on any number of threads.
import type { Matrix, MatrixLike } from "@vl/core";
import {
  allocateCopy,
  booleanOption,
  checkByteRows,
  checkFiniteCells,
  checkMatrix,
  checkOptionNames,
  kindOf,
  MAX_SAMPLE,
  positiveOption,
  reject,
  typeOf,
} from "@vl/core/authoring";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { Descriptors, Nearest, NearestJob } from "./match-search";
import type { Matches, MatchOptions } from "./types";

/** The options of `matchDescriptorsAsync`. */
export interface MatchAsyncOptions extends MatchOptions, AsyncOptions {}

export interface MatchPlan extends NearestJob {
  mutual: boolean;
  job: string;
}

/** Plain rows have no type of their own, so they count as floats as soon as one value is not a byte. */
function holdsFloats(descriptors: MatrixLike<Descriptors>): boolean {
  const isFloat = (value: unknown): boolean => typeof value === "number" && (value & 255) !== value;
  const hasFloats = (row: ArrayLike<number>): boolean =>
    kindOf(row).startsWith("Float") || (Array.isArray(row) && row.some(isFloat));
  return Array.isArray(descriptors)
    ? descriptors.some(hasFloats)
    : kindOf((descriptors as Matrix<Descriptors>)?.data) === "Float32Array";
}

function checkDescriptors(
  name: string,
  descriptors: MatrixLike<Descriptors>,
  asFloats: boolean,
): Matrix<Descriptors> {
  const matrix = checkMatrix<Descriptors>(
    name,
    descriptors,
    asFloats ? [Float32Array, Uint8Array] : [Uint8Array, Float32Array],
  );
  if (matrix.data.BYTES_PER_ELEMENT === 1) return checkByteRows(name, matrix as Matrix<Uint8Array>);
  checkFiniteCells(name, matrix, MAX_SAMPLE);
  return matrix;
}

export function planMatching(
  first: MatrixLike<Descriptors>,
  second: MatrixLike<Descriptors>,
  options: MatchAsyncOptions,
  furtherOptions: readonly (keyof AsyncOptions)[] = [],
): MatchPlan {
  const asFloats = [first, second].some(holdsFloats);
  const a = checkDescriptors("a", first, asFloats);
  const b = checkDescriptors("b", second, asFloats);
  checkOptionNames(options, ["maxRatio", "mutual", ...furtherOptions]);
  const { maxRatio = Math.sqrt(2 / 3), mutual = false } = options;
  // Never 0, which would ask for no test: two rows at a distance of 0 fail at any ratio.
  const margin = Math.max(1e-45, Math.min(1e38, positiveOption("maxRatio", maxRatio) ** -2));
  booleanOption("mutual", mutual);
  if (a.rows > 0 && b.rows > 0) {
    if (b.cols !== a.cols) reject("INVALID_INPUT", "b.cols", `${a.cols}, as in a`, b.cols);
    if (kindOf(b.data) !== kindOf(a.data))
      reject("INVALID_INPUT", "b.data", `a ${kindOf(a.data)}, as in a`, b.data);
  }
  const job = `matching ${a.rows} descriptors with ${b.rows}`;
  return { queries: a, targets: b, margin, mutual, job };
}

/** The targets that some query has matched, each once. */
function matchedTargets({ rows }: Nearest): number[] {
  return [...new Set(rows)].filter((row) => row >= 0);
}

/** The search back from the matched targets, which is all that a mutual test needs. */
export function reverseJob({ queries, targets }: NearestJob, forward: Nearest): NearestJob {
  const matched = matchedTargets(forward);
  const { cols } = targets;
  const data = new (typeOf(targets.data))(matched.length * cols);
  for (const [index, row] of matched.entries())
    data.set(targets.data.subarray(row * cols, (row + 1) * cols), index * cols);
  return { queries: { data, rows: matched.length, cols }, targets: queries, margin: 0 };
}

/** For each matched target, its nearest query, from the result of `reverseJob`. */
export function nearestQueries({ targets }: NearestJob, forward: Nearest, reverse: Nearest): Int32Array {
  const back = new Int32Array(targets.rows);
  for (const [index, target] of matchedTargets(forward).entries()) back[target] = reverse.rows[index];
  return back;
}

/** With `back`, a match stays only if its query is also its target's nearest. */
export function matchesOf({ rows, distances }: Nearest, back?: Int32Array): Matches {
  const pairs: number[] = [];
  const squaredDistances: number[] = [];
  for (let query = 0; query < rows.length; query++) {
    const target = rows[query];
    if (target < 0 || (back && back[target] !== query)) continue;
    pairs.push(query, target);
    squaredDistances.push(distances[query]);
  }
  return {
    pairs: { data: allocateCopy(Uint32Array, pairs), rows: squaredDistances.length, cols: 2 },
    squaredDistances: allocateCopy(Float64Array, squaredDistances),
  };
}
