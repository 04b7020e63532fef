// libsvm's sparse text: a label on each line, and then index:value for each feature that is not 0.
import { invalidFile, pastLimit } from "../faults";
import type { ByteReader } from "../files/byte-reader";
import { encodingOf } from "../files/text";
import { NUMBER } from "./csv-cells";
import { newNumbers } from "./sink";
import type { Table } from "./table";
import { linesOf } from "./text";

const MOST_COLUMNS = 2 ** 24;

export async function looksLikeLibsvm(reader: ByteReader): Promise<boolean> {
  const head = await reader.peek(4096);
  return /^\s*[^\s#:;"]+\s+(qid:\d+\s+)?\d+:[-+.\de]+(\s|$)/im.test(
    new TextDecoder(encodingOf(head)).decode(head),
  );
}

/** The indices count from 1, unless one of them is 0. */
export async function readLibsvm(reader: ByteReader): Promise<Table> {
  const labels: string[] = [];
  const features: { row: number[]; index: number[]; value: number[] } = { row: [], index: [], value: [] };
  let first = 1;
  let last = 0;
  let line = 0;
  for await (const lines of linesOf(reader)) {
    for (const text of lines) {
      line++;
      const [label, ...words] = text.replace(/#.*/, "").trim().split(/\s+/);
      if (label === "") continue;
      if (/[:,]/.test(label)) throw invalidFile(`row ${line} must start with one label`);
      for (const word of words.filter((each) => !each.startsWith("qid:"))) {
        const [, index, value = ""] = /^(\d+):(.*)$/.exec(word) ?? [];
        if (!NUMBER.test(value))
          throw invalidFile(`row ${line}: ${JSON.stringify(word.slice(0, 40))} is not index:value`);
        if (Number(index) > MOST_COLUMNS)
          throw pastLimit(`row ${line} has the index ${index}, and the limit is ${MOST_COLUMNS}`);
        features.row.push(labels.length);
        features.index.push(Number(index));
        features.value.push(Number(value));
        first = Math.min(first, Number(index));
        last = Math.max(last, Number(index));
      }
      labels.push(label);
    }
  }
  const cols = last - first + 1;
  const data = newNumbers(Float64Array, labels.length * cols);
  for (const [at, value] of features.value.entries())
    data[features.row[at] * cols + features.index[at] - first] = value;
  const columnNames = Array.from({ length: cols }, (_, col) => `${first + col}`);
  return { data, rows: labels.length, cols, labels, columnNames, isSparse: true };
}
