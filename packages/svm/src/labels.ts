import { VlError } from "@vl/core";
import { reject } from "@vl/core/authoring";
import type { SvmLabels } from "./types";

const MOST_CLASSES = 65536;

export interface Labels {
  labels: Int32Array;
  classes: Int32Array;
  names?: string[];
}

export function checkPerRow(
  code: "INVALID_INPUT" | "INVALID_OPTION",
  name: string,
  values: ArrayLike<unknown>,
  rows: number,
): void {
  if (typeof values !== "object" || !Number.isInteger(values?.length))
    reject(code, name, "an array with a number for each row", values);
  if (values.length !== rows)
    reject(code, `${name}.length`, `${rows}, one for each row of data`, values.length);
}

function wholeLabels(given: SvmLabels, rows: number): Int32Array {
  const labels = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    const label = given[row];
    if (typeof label !== "number" || (label | 0) !== label)
      reject("INVALID_INPUT", `labels[${row}]`, "a whole number within ±2³¹", label);
    labels[row] = label;
  }
  return labels;
}

function classesOf(labels: Int32Array, first: unknown): Int32Array {
  const classes = Int32Array.from(new Set(labels)).sort();
  if (classes.length < 2) {
    const found =
      labels.length > 0 ? `all ${labels.length} rows have the label ${first}` : "there are no rows";
    throw new VlError("INVALID_INPUT", `labels must hold two classes or more, but ${found}.`);
  }
  if (classes.length > MOST_CLASSES)
    throw new VlError(
      "LIMIT_EXCEEDED",
      `labels holds ${classes.length} classes, and the limit is ${MOST_CLASSES}.`,
    );
  return classes;
}

/** Names are numbered in their sorted order. */
export function readLabels(given: SvmLabels, rows: number): Labels {
  checkPerRow("INVALID_INPUT", "labels", given, rows);
  const areNames = Array.isArray(given) && rows > 0 && given.every((label) => typeof label === "string");
  if (!areNames) {
    const labels = wholeLabels(given, rows);
    return { labels, classes: classesOf(labels, given[0]) };
  }
  const names = [...new Set<string>(given)].sort();
  const numbers = new Map(names.map((name, label) => [name, label]));
  const labels = Int32Array.from(given, (name) => numbers.get(name) as number);
  return { labels, classes: classesOf(labels, given[0]), names };
}
