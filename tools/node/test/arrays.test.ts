import { truncate, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { scratchFolder } from "@vl/fixtures";
import { readArray, writeArray } from "@vl/node";
import { parseTable, wholeNumbers, withBytes } from "@vl/node/internal";
import { expect, test } from "vitest";
import { npyFile as npy, samples } from "./files";

const folder = scratchFolder();
const CLEAN = { data: Uint8Array.of(1, 2, 3, 40, 50, 255), rows: 2, cols: 3 };

async function read(name, contents, options) {
  await writeFile(join(folder, name), contents);
  return readArray(join(folder, name), options);
}

/** As the command reads vectors, with each cell's place in the file. */
async function readAsBytes(name, contents) {
  const path = join(folder, name);
  await writeFile(path, contents);
  return wholeNumbers(await withBytes(path, (reader) => parseTable(path, reader, {}, () => {})), Uint8Array);
}

const sample = (name) => samples(name)[name];
const vecs = (Type, rows) =>
  Buffer.concat(
    rows.flatMap((row) =>
      [Int32Array.of(row.length), Type.from(row)].map(({ buffer }) => Buffer.from(buffer)),
    ),
  );
const ROWS = [
  [1, 2, 3],
  [40, 50, 255],
];

async function notesOn(contents, options) {
  const notes = [];
  const { data } = await read("a.csv", contents, { ...options, onWarning: (text) => notes.push(text) });
  return [[...data], notes.map((text) => text.replace(/.*a.csv: /, "")).join()];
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
  ["big.npy", npy(">i4", false, "2L, 3L", Buffer.from(Int32Array.from(CLEAN.data).buffer).swap32())],
  ["half.npy", npy("<f2", false, "2, 3", Uint16Array.of(0x3c00, 0x4000, 0x4200, 0x5100, 0x5240, 0x5bf8))],
  ["a.npy.gz", gzipSync(npy("|u1", false, "2, 3", CLEAN.data))],
  ["a.csv.gz", gzipSync("1,2,3\n40,50,255\n")],
  ["one.npz", sample("one.npz")],
  ["a.fvecs", vecs(Float32Array, ROWS)],
  ["a.fvecs.gz", gzipSync(vecs(Float32Array, ROWS))],
  ["big.ivecs", vecs(Int32Array, ROWS).swap32()],
  ["pandas.csv", ",a,b,c\n0,1,2,3\n1,40,50,255\n"],
  ["pandas-numbered.csv", ",0,1,2\n7,1,2,3\n9,40,50,255\n"],
  ["pandas-named.csv", 'name,a,b,c\n"Lee, A",1,2,3\nb 2,40,50,255\n'],
  ["r.csv", '"","V1","V2","V3"\n"1",1,2,3\n"2",40,50,255\n'],
  ["r.txt", '"a" "b" "c"\n"4" 1 2 3\n"9" 40 50 255\n'],
  ["r-bare.txt", "V1 V2 V3\n1 1 2 3\n2 40 50 255\n"],
  ["r-bare.tsv", "a\tb\tc\n1\t1\t2\t3\n2\t40\t50\t255\n"],
  ["broken-name.csv", '"a\n(mm)",b,c\n1,2,3\n40,50,255\n'],
  ["a.BVECS", Buffer.of(3, 0, 0, 0, 1, 2, 3, 3, 0, 0, 0, 40, 50, 255)],
])("%s reads as the clean table", async (name, contents) => {
  expect(wholeNumbers(await read(name, contents), Uint8Array)).toEqual(CLEAN);
});

test.each([
  ["a.csv", "a,b\n\n1,2\n3,256", /row 4, column 2: 256 is not a whole number from 0 to 255/],
  ["a.csv", "1,2\n3,-1", /row 2, column 2: -1 is not/],
  ["a.csv", "1,x,3\n4,5,6", /row 1, column 2: "x" is not a number.*`header: true`/],
  ["a.csv", "1,,3\n4,5,6", /row 1, column 2: "" is not a number/],
  ["a.csv", "1,2,3\n4,5", /row 2 has 2 values/],
  ["a.csv", "1.000;2\n4;5", /thousands separator/],
  ["a.csv", "0,1,2\n4,5,6", /may be column names/],
  ["a.csv", ",a,b\n0,5,6\n\n1,7,800", /row 4, column 3: 800 is not/],
  ["a.csv", sample("numbered-columns.csv"), /row 1 is 0, 1, which may be column names; pass `header: true`/],
  ["two.npz", sample("two.npz"), /the arrays points, other; choose one with `array`/],
  ["a.gz", gzipSync("1,2\n".repeat(99)).subarray(0, 20), /gzip file is truncated/],
  ["a.json", "[[1,2],[3]]", /row 2 has 1 values/],
  ["a.json", "[[1,2],[3,4]", /not valid JSON/],
  ["a.npy.gz", gzipSync(npy("|u1", false, "65536, 65537", Uint8Array.of(1))), /the limit is 4 GiB/],
  ["a.csv", "a,b,c\n1,2,\n3,4,", /row 1 names 3 columns, and the rows below it fill 2/],
  ["a.csv", "a,b\nn/a,2\n3,4", /row 2, column 1: "n\/a" is not a number$/],
  ["a.csv", "a,b\n", /no rows of numbers/],
  ["a.xlsx", "PK\x03\x04", /zip archive/],
  ["a.json", "[[1,null]]", /row 1, column 2: null/],
  ["a.npy", npy("<f8", false, "1, 2", Float64Array.of(1, 0.5)), /row 1, column 2: 0.5 is not/],
  ["a.npy", npy("|u1", false, "9, 9", Uint8Array.of(1)), /truncated/],
  ["a.npy", npy("<c8", false, "1, 1", Float32Array.of(1, 0)), /<c8, is unsupported/],
  ["a.bvecs", Buffer.of(3, 0, 0, 0, 1), /truncated/],
])("bad file %#, %s, names the cause", async (name, contents, cause) => {
  await expect(readAsBytes(name, contents)).rejects.toMatchObject({
    name: "VlError",
    message: expect.stringMatching(cause),
  });
});

test("the header options settle a doubtful first row", async () => {
  expect((await read("a.csv", "0,1,2\n4,5,6", { header: true })).rows).toBe(1);
  expect((await read("a.csv", "0,1,2\n4,5,6", { header: false })).rows).toBe(2);
});

test.each(["out.npy", "out.csv", "out.json"])("%s reads back as it was written", async (name) => {
  await writeArray(join(folder, name), CLEAN);
  expect(await readArray(join(folder, name))).toEqual(CLEAN);
  await writeArray(join(folder, name), [[0.1, -2e-30]]);
  expect(await readArray(join(folder, name))).toEqual({
    data: Float64Array.of(0.1, -2e-30),
    rows: 1,
    cols: 2,
  });
});

test.each(["r-table.txt", "points.fvecs", "unaligned.npy", "missing-row.csv"])(
  "%s holds two points",
  async (name) => {
    expect([...(await read(name, sample(name))).data]).toEqual([10, 20, 40, 50]);
  },
);

test.each([
  ["10,20\n,\n40,50", /^skipped 1 row of missing values \(row 2\)/],
  ["a;b\nNA;NA\n10;20\nnan;\n40;50", /^skipped 2 rows .*\(row 2, row 4\)/],
  [",a,b\n0,10,20\n1,,\n2,40,50\n3,,", /^skipped 1 row .*\(row 3\)/],
  ["Points,\n,\nx,y\n10,20\n\n40,50\n,\n,\n", /^$/],
])("%j loses its empty rows, with a warning if others move", async (text, note) => {
  expect(await notesOn(text)).toEqual([[10, 20, 40, 50], expect.stringMatching(note)]);
});

test("doubts that must not stop a file are said, and options settle them", async () => {
  expect(await notesOn("0,1\n5,6")).toEqual([[0, 1, 5, 6], expect.stringMatching(/`header: true`/)]);
  expect(await notesOn("x y\n1 5 6\n2 7 8")).toEqual([
    [1, 5, 6, 2, 7, 8],
    expect.stringMatching(/`rowNames: true`/),
  ]);
  expect(await notesOn("x y\n1 5 6\n2 7 8", { rowNames: true })).toEqual([[5, 6, 7, 8], ""]);
  expect(await notesOn("\u22121.5,2e\u22121")).toEqual([[-1.5, 0.2], ""]);
  expect((await read("two.npz", sample("two.npz"), { array: "other" })).rows).toBe(4);
});

test("a long table is read across its pieces, and its decimal mark is judged from all of it", async () => {
  const text = "1.250;7\r\n".repeat(90000);
  await expect(read("a.csv", text)).rejects.toThrow(/row 1, column 1: "1.250" may have a thousands/);
  const { data, rows } = await read("a.csv", `${text}0.5;8`);
  expect([rows, data.reduce((sum, value) => sum + value)]).toEqual([90001, 90000 * 8.25 + 8.5]);
});

test("a text past the limit is refused before it is read", async () => {
  await writeFile(join(folder, "huge.csv"), "1,2\n");
  await truncate(join(folder, "huge.csv"), 400 * 2 ** 20 + 1);
  await expect(readArray(join(folder, "huge.csv"))).rejects.toThrow(/at most 400 MiB/);
});

test("a result owns just its numbers, and a failure names the file", async () => {
  expect((await read("a.csv", "100,200\n")).data.buffer.byteLength).toBe(2);
  await expect(readArray(join(folder, "gone.npy"))).rejects.toMatchObject({
    code: "INVALID_FILE",
    message: expect.stringMatching(/gone.npy: no such file/),
  });
  await expect(writeArray(join(folder, "a.xlsx"), CLEAN)).rejects.toThrow(/ends in .npy, .csv or .json/);
});
