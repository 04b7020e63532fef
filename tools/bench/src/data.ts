// The evaluation data, which is not part of the project; docs/accuracy.md says how it is laid out.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Matrix } from "@vl/core";

export function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => join(folder, name));
}

/** The rows of numbers of a CSV file. */
export function numberRows(path: string): number[][] {
  return readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => /^[-\d]/.test(line))
    .map((line) => line.split(",").map(Number));
}

export function matrixOf(rows: number[][], first = 0): Matrix<Float64Array> {
  return {
    data: Float64Array.from(rows.flatMap((row) => row.slice(first))),
    rows: rows.length,
    cols: rows[0].length - first,
  };
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)} %`;
}
