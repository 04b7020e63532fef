import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { expect, test } from "vitest";
import { readTable } from "../src/arrays/read";
import { wholeNumbers } from "../src/arrays/table";
import { arrayOutputs } from "../src/arrays/write";

const folder = scratchFolder();
const CLEAN = { data: Uint8Array.of(1, 2, 3, 40, 50, 255), rows: 2, cols: 3 };

async function read(name, contents, flags) {
  await writeFile(join(folder, name), contents);
  return readTable(join(folder, name), flags);
}

function npy(descr, isFortran, shape, data) {
  const header = `{'descr': '${descr}', 'fortran_order': ${isFortran ? "True" : "False"}, 'shape': (${shape}), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1"),
    Buffer.from(data.buffer),
  ]);
}

test.each([
  ["plain.csv", "1,2,3\n40,50,255"],
  ["bom.csv", "\ufeff1,2,3\r\n40,50,255\r\n"],
  ["utf16.txt", Buffer.from("\ufeffa\tb\tc\r\n1\t2\t3\r\n40\t50\t255\r\n", "utf16le")],
  ["utf16be.csv", Buffer.from("1,2,3\n40,50,255\n", "utf16le").swap16()],
  ["latin1.csv", Buffer.from("größe;b;c\n1,0;2;3\n40;50;255,00\n", "latin1")],
  ["title.csv", 'Descriptors; run 7, 2026\n\nx1,x2,x3,\n1, 2, 3,\n,,,\n\n"40",50,2.55e2,\n\n'],
  ["declared.csv", "sep=;\r1;2;3\r40;50;255"],
  ["numpy.txt", "# a b c\n  1.0e+00  2  3\n 40 50 255\n"],
  ["rows.json", "\ufeff[[1,2,3],[40,50,255]]"],
  ["matrix.json", '{"data":[1,2,3,40,50,255],"rows":2,"cols":3}'],
  ["c.npy", npy("<i8", false, "2, 3", BigInt64Array.from(CLEAN.data, BigInt))],
  ["fortran.npy", npy("<f4", true, "2, 3", Float32Array.of(1, 40, 2, 50, 3, 255))],
  ["a.BVECS", Buffer.of(3, 0, 0, 0, 1, 2, 3, 3, 0, 0, 0, 40, 50, 255)],
])("%s reads as the clean table", async (name, contents) => {
  expect(wholeNumbers(await read(name, contents), Uint8Array)).toEqual(CLEAN);
});

test.each([
  ["a.csv", "a,b\n\n1,2\n3,256", /row 4, column 2: 256 is not a whole number from 0 to 255/],
  ["a.csv", "1,2\n3,-1", /row 2, column 2: -1 is not/],
  ["a.csv", "1,x,3\n4,5,6", /row 1, column 2: "x" is not a number.*--header/],
  ["a.csv", "1,,3\n4,5,6", /row 1, column 2: "" is not a number/],
  ["a.csv", "1,2,3\n4,5", /row 2 has 2 values/],
  ["a.csv", "1.000;2\n4;5", /thousands separator/],
  ["a.csv", "0,1,2\n4,5,6", /may be column names/],
  ["a.csv", ",a,b\n0,5,6\n1,7,8", /row numbers/],
  ["a.csv", "a,b,c\n1,2,\n3,4,", /row 1 names 3 columns, and the rows below it fill 2/],
  ["a.csv", "a,b\nn/a,2\n3,4", /row 2, column 1: "n\/a" is not a number$/],
  ["a.csv", "a,b\n", /no rows of numbers/],
  ["a.xlsx", "PK\x03\x04", /zip archive/],
  ["a.json", "[[1,null]]", /row 1, column 2: null/],
  ["a.npy", npy("<f8", false, "1, 2", Float64Array.of(1, 0.5)), /row 1, column 2: 0.5 is not/],
  ["a.npy", npy("|u1", false, "9, 9", Uint8Array.of(1)), /truncated/],
  ["a.npy", npy(">i4", false, "1, 1", Int32Array.of(1)), /little-endian/],
  ["a.bvecs", Buffer.of(3, 0, 0, 0, 1), /truncated/],
])("bad file %#, %s, names the cause", async (name, contents, cause) => {
  await expect(read(name, contents).then((table) => wholeNumbers(table, Uint8Array))).rejects.toThrow(cause);
});

test("the header flags settle a doubtful first row", async () => {
  expect((await read("a.csv", "0,1,2\n4,5,6", { header: true })).rows).toBe(1);
  expect((await read("a.csv", "0,1,2\n4,5,6", { header: false })).rows).toBe(2);
});

test.each(["out.npy", "out.csv", "out.json"])("%s reads back as it was written", async (name) => {
  const [{ contents }] = arrayOutputs(name, CLEAN.data, [2, 3]);
  expect(wholeNumbers(await read(name, contents), Uint8Array)).toEqual(CLEAN);
});
