import { join } from "node:path";
import { readLabelledArray } from "@vl/node";
import { expect, test } from "vitest";
import { folderOf, samples } from "./files";

const VALUES = [0.9, 0.1, 0.8, 0.2, 0.1, 0.9, 0.2, 0.8];
const NAMES = ["nüt", "nüt", "bolt", "bolt"];
const NUMBERS = [1, 1, 2, 2];
const lines = (lineOf) =>
  NAMES.map((name, row) => lineOf(VALUES[2 * row], VALUES[2 * row + 1], name, row)).join("\n");
const PLAIN = lines((a, b) => `${a},${b}`);

async function read(files, labels) {
  const folder = folderOf(files);
  const read = await readLabelledArray(join(folder, Object.keys(files)[0]), {
    labels: labels in files ? join(folder, labels) : labels,
    onWarning() {},
  });
  return [[...read.vectors.data], [...read.labels]];
}

test.each([
  ["a last column of text", { "a.data": lines((a, b, name) => `${a},${b},${name}`) }, undefined, NAMES],
  [
    "a first column of text",
    { "a.csv": `part;a;b\n${lines((a, b, name) => `${name};${a};${b}`.replaceAll(".", ","))}` },
    undefined,
    NAMES,
  ],
  [
    "a column called Class",
    { "a.csv": `a,Class,b\n${lines((a, b, _, row) => `${a},${NUMBERS[row]},${b}`)}` },
    undefined,
    NUMBERS,
  ],
  [
    "a named column",
    { "a.csv": `,a,b,grade\n${lines((a, b, _, row) => `${row},${a},${b},${NUMBERS[row]}.0`)}` },
    "GRADE",
    NUMBERS,
  ],
  ["a numbered column", { "a.csv": lines((a, b, _, row) => `${NUMBERS[row]},${a},${b}`) }, "1", NUMBERS],
  [
    "R's table",
    { "a.txt": `"a" "b" "Species"\n${lines((a, b, name, row) => `"${row + 1}" ${a} ${b} "${name}"`)}` },
    undefined,
    NAMES,
  ],
  ["libsvm", { a: lines((a, b, _, row) => `+${NUMBERS[row]} 1:${a} 2:${b} # note`) }, undefined, NUMBERS],
  [
    "libsvm from 0",
    { a: lines((a, b, _, row) => `${NUMBERS[row]} qid:3 0:${a} 1:${b}`) },
    undefined,
    NUMBERS,
  ],
  ["the same .npz", samples("labelled.npz"), undefined, NAMES],
  ["the same .npz, given twice", samples("labelled.npz"), "labelled.npz", NAMES],
  ["a named array", samples("labelled.npz"), "year", NUMBERS],
  [
    "a table in a code page",
    {
      "a.csv": Buffer.from(
        lines((a, b, name) => `${a},${b},${name}`),
        "latin1",
      ),
    },
    undefined,
    NAMES,
  ],
  [
    "a list under a title",
    { "a.csv": PLAIN, "b.csv": `Parts\n\nlabel\n${NAMES.join("\n")}` },
    "b.csv",
    NAMES,
  ],
  ["another .npz", { "a.csv": PLAIN, ...samples("labelled.npz") }, "labelled.npz", NAMES],
  [
    "a list with a heading",
    { "a.csv": PLAIN, "b.csv": Buffer.from(`part\r\n${NAMES.join("\r\n")}`, "latin1") },
    "b.csv",
    NAMES,
  ],
  [
    "pandas's list",
    { "a.csv": PLAIN, "b.csv": `,0\n${lines((_a, _b, name, row) => `${row},${name}`)}` },
    "b.csv",
    NAMES,
  ],
  ["JSON", { "a.csv": PLAIN, "b.json": JSON.stringify(NAMES) }, "b.json", NAMES],
])("labels are read from %s", async (_, files, labels, wanted) => {
  expect(await read(files, labels)).toEqual([VALUES, wanted]);
});

test.each([
  [{ "a.csv": `x,y\n${PLAIN}` }, undefined, /not clear which are its labels/],
  [{ "a.csv": `x,y\n${PLAIN}` }, "kind", /its columns are x, y/],
  [{ "a.csv": "a,b,label\n1,2,u\n3,4,\n5,6,v" }, undefined, /row 3 has no label/],
  [{ "a.csv": "a,label,b\n1,u,2\n3,v,x\n5,u,6" }, undefined, /row 3, column 3: "x"/],
  [{ "a.csv": PLAIN, "b.csv": "label\nu\nv\nu" }, "b.csv", /it has 3 labels/],
  [{ "a.csv": PLAIN, "b.csv": "1\n2\nl\n1" }, "b.csv", /row 3.*not a number/],
  [{ a: "1 1:2\n2 1:x" }, undefined, /row 2: "1:x" is not index:value/],
  [{ a: "1 1:2\n2 99999999999:1" }, undefined, /the limit is/],
])("bad labels are refused, case %#", async (files, labels, message) => {
  await expect(read(files, labels)).rejects.toThrow(message);
});
