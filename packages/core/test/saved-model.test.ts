import { crc32 } from "node:zlib";
import { releaseMemory } from "@vl/core";
import { Kernel, ModelReader, runWithModel, writeModel } from "@vl/core/authoring";
import { expectDamageRefused, thrown } from "@vl/fixtures";
import { expect, test } from "vitest";
import { EMPTY_KERNEL } from "./empty-kernel";

const FORMAT = { kind: "test", version: 1, sizeCount: 1 };
const file = writeModel(FORMAT, [3], [Uint8Array.of(1, 2, 3), Float64Array.of(0.5)]);

function decode(bytes, format = FORMAT) {
  const reader = new ModelReader(format, bytes);
  const arrays = [reader.array(Uint8Array, reader.sizes[0]), reader.array(Float64Array, 1)];
  reader.finish();
  return arrays;
}

test("the layout is magic, version, sizes, padded arrays and zlib's CRC-32", () => {
  const body = Buffer.from(file.subarray(0, -4));
  expect(body.toString("hex")).toBe(
    "89564c4d7465737400000000" + "01000000" + "0300000000000000" + "0102030000000000" + "000000000000e03f",
  );
  expect(Buffer.from(file).readUInt32LE(body.length)).toBe(crc32(body));
});

test("a file opens at any offset, and damage is refused", () => {
  expect(decode(Buffer.concat([Buffer.of(0), file]).subarray(1))).toEqual([
    Uint8Array.of(1, 2, 3),
    Float64Array.of(0.5),
  ]);
  expectDamageRefused(file, decode);
});

test("a small array is a copy, and a large one shares the file if it is aligned", () => {
  const large = writeModel(FORMAT, [0], [new Float64Array(2 ** 20).fill(7)]);
  const arrayOf = (bytes) => new ModelReader(FORMAT, bytes).array(Float64Array, 2 ** 20);
  const shifted = Buffer.concat([Buffer.of(0), large]).subarray(1);
  expect([decode(file)[0].buffer === file.buffer, arrayOf(large).buffer === large.buffer]).toEqual([
    false,
    true,
  ]);
  expect([arrayOf(large).at(-1), arrayOf(shifted).at(-1)]).toEqual([7, 7]);
});

test("another kind and a later version are named", () => {
  expect(thrown(() => decode(file, { ...FORMAT, kind: "other" }))).toMatch(/holds a model of test/);
  expect(thrown(() => decode(writeModel({ ...FORMAT, version: 2 }, [], [])))).toMatch(/version 2.*update/);
});

test("the four models used last stay in their kernels", () => {
  const kernel = new Kernel("@vl/test 0", EMPTY_KERNEL);
  const models = [0, 1, 2, 3, 4].map((id) => ({ id }));
  const uploads = [];
  const use = (id) =>
    runWithModel(
      kernel,
      "test",
      models[id],
      () => uploads.push(id),
      () => {},
    );
  for (const id of [0, 1, 2, 3, 0, 4, 0, 1]) use(id);
  releaseMemory();
  use(1);
  expect(uploads).toEqual([0, 1, 2, 3, 4, 1, 1]);
});
