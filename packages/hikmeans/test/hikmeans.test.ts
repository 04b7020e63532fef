import { readFileSync } from "node:fs";
import { Random, setMemoryLimit } from "@vl/core";
import {
  digest,
  expectDamageRefused,
  nearestCenter,
  randomBytes,
  randomVectors,
  referenceTree,
  rowsOf,
  thrown,
} from "@vl/fixtures";
import {
  decodeHikmeans,
  encodeHikmeans,
  hikmeans,
  hikmeansAssign,
  hikmeansAsync,
  hikmeansHistogram,
  hikmeansNode,
  hikmeansWords,
} from "@vl/hikmeans";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { cases } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });
const trees = fc
  .tuple(between(1, 90), between(1, 19), fc.constantFrom(2, 256), between(1, 11), between(1, 4), fc.nat())
  .map(([rows, cols, levels, k, depth, seed]) => [
    { data: randomBytes(rows * cols, seed, levels), rows, cols },
    { k, depth, seed },
  ]);

test.each(Object.entries(cases))(
  "%s gives VLFeat's bytes by every method and thread count",
  async (name, [data, options]) => {
    const result = hikmeans(data, options);
    expect({ centers: digest(result.model.centers), paths: digest(result.paths.data) }).toEqual(
      recorded[name],
    );
    for (const [method, threads] of [
      ["lloyd", 5],
      ["elkan", 1],
      ["auto", 2],
    ]) {
      expect(hikmeans(data, { ...options, method })).toEqual(result);
      expect(await hikmeansAsync(data, { ...options, method, threads })).toEqual(result);
    }
  },
);

test("nodes, paths and assignment follow the definition", () => {
  const property = fc.property(trees, ([data, options]) => {
    const nodes = referenceTree(rowsOf(data), options.k, options.depth, new Random(options.seed));
    const { model, paths } = hikmeans(data, options);
    for (const { path, centers } of nodes) expect(rowsOf(hikmeansNode(model, path).centers)).toEqual(centers);
    const pathOf = (vector) => {
      const path = [];
      while (path.length < options.depth) {
        const node = nodes.find((node) => String(node.path) === String(path));
        path.push(node ? nearestCenter(node.centers, vector) : 0);
      }
      return path;
    };
    const others = randomVectors(20, data.cols, 1);
    expect(rowsOf(paths)).toEqual(rowsOf(data).map(pathOf));
    expect(rowsOf(hikmeansAssign(decodeHikmeans(encodeHikmeans(model)), others))).toEqual(
      rowsOf(others).map(pathOf),
    );
  });
  fc.assert(property, { numRuns: 150 });
});

describe("many rows at a node each get its first nearest centre", () => {
  const expectNearest = (centers, data) => {
    const { rows: k, cols: dimension } = centers;
    const model = { k, depth: 1, dimension, nodeSizes: Uint32Array.of(k), centers: centers.data };
    const candidates = rowsOf(centers);
    const expected = rowsOf(data).map((row) => nearestCenter(candidates, row));
    expect([...hikmeansAssign(model, data).data]).toEqual(expected);
  };
  const matrix = (rows, cols, seed, levels) => ({ data: randomBytes(rows * cols, seed, levels), rows, cols });

  test("for any count of rows, columns and centres, with ties", () => {
    const centreCounts = fc.oneof(between(1, 20), between(254, 259));
    const property = fc.property(
      fc.record({ k: centreCounts, rows: between(1, 40), cols: between(1, 40), seed: fc.nat(1000) }),
      fc.constantFrom(2, 256),
      ({ k, rows, cols, seed }, levels) =>
        expectNearest(matrix(k, cols, seed, levels), matrix(rows, cols, seed + 1, levels)),
    );
    fc.assert(property, { numRuns: 200 });
  });

  test.each([
    [0, 255, 128],
    [255, 0, 127],
  ])("at the largest distances, to centres of %i, %i and %i", (...levels) => {
    const flat = (values, cols) => ({
      data: new Uint8Array(values.length * cols).map((_, at) => values[Math.floor(at / cols)]),
      rows: values.length,
      cols,
    });
    // The widest rows that are taken eight at a time, and the widest of all.
    for (const cols of [12280, 32768])
      expectNearest(flat(levels, cols), flat([0, 255, 63, 64, 65, 191, 192, 128], cols));
  });
});

test("assigning takes smaller blocks under a small memory limit", () => {
  const data = randomVectors(20_000, 128, 1);
  const { model } = hikmeans(randomVectors(500, 128, 2), { k: 4, depth: 3 });
  const expected = digest(hikmeansAssign(model, data).data);
  setMemoryLimit(400_000);
  onTestFinished(() => setMemoryLimit(null));
  expect(digest(hikmeansAssign(model, data).data)).toBe(expected);
});

test("workers give the same tree, leave the generator in the same place, and count all progress", async () => {
  const property = fc.asyncProperty(trees, between(1, 4), async ([data, { k, depth, seed }], threads) => {
    const [random, twin] = [new Random(seed), new Random(seed)];
    const steps = [];
    const result = await hikmeansAsync(data, {
      k,
      depth,
      random,
      threads,
      onProgress: ({ done }) => steps.push(done),
    });
    expect(result).toEqual(hikmeans(data, { k, depth, random: twin }));
    expect(random.uint32()).toBe(twin.uint32());
    expect(steps).toEqual(steps.toSorted((a, b) => a - b));
    expect(steps.at(-1)).toBe(data.rows * depth);
  });
  await fc.assert(property, { numRuns: 20 });
});

test("calls that share a generator take their turns from it at once", async () => {
  const data = randomVectors(900, 8, 1);
  const [random, twin] = [new Random(1), new Random(1)];
  const together = await Promise.all(
    [2, 3].map((threads) => hikmeansAsync(data, { k: 3, depth: 3, random, threads })),
  );
  expect(together).toEqual([0, 1].map(() => hikmeans(data, { k: 3, depth: 3, random: twin })));
});

test("training can be aborted in the middle of a subtree", async () => {
  const controller = new AbortController();
  const options = {
    k: 4,
    depth: 5,
    threads: 1,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  };
  await expect(hikmeansAsync(randomVectors(5000, 16, 1), options)).rejects.toMatchObject({
    name: "AbortError",
  });
});

test("a tree with empty clusters gives every vector a full path", () => {
  const data = [...Array(20).fill([200, 200, 200, 200]), ...Array(30).fill([9, 9, 9, 9])];
  const { model, paths } = hikmeans(data, { k: 3, depth: 3 });
  expect(rowsOf(hikmeansAssign(model, [[0, 0, 0, 0]]))).toEqual([rowsOf(paths)[49]]);
  expect(hikmeansNode(model, [2]).centers).toEqual({ data: new Uint8Array(0), rows: 0, cols: 4 });
  const withEmpty = {
    k: 2,
    depth: 3,
    dimension: 1,
    nodeSizes: Uint32Array.of(2, 1, 1, 0),
    centers: Uint8Array.of(0, 99, 0, 0),
  };
  expect(rowsOf(hikmeansAssign(withEmpty, [[90]]))).toEqual([[1, 0, 0]]);
});

test("fewer vectors than K, and assigning none", () => {
  const { model } = hikmeans([[1], [2]], { k: 10, depth: 2 });
  expect([
    model.k,
    [...model.nodeSizes],
    hikmeansNode(model, [7]).centers.rows,
    hikmeansNode(model, [0, 0]).centers.rows,
  ]).toEqual([10, [2, 1, 1], 0, 0]);
  expect(hikmeansAssign(model, [])).toEqual({ data: new Uint32Array(0), rows: 0, cols: 2 });
});

test("words and the histogram number the full tree", () => {
  const { model } = hikmeans([[1]], { k: 3, depth: 2 });
  const paths = [
    [2, 1],
    [0, 2],
    [2, 1],
  ];
  expect([...hikmeansWords(model, paths)]).toEqual([7, 2, 7]);
  expect([...hikmeansHistogram(model, paths)]).toEqual([3, 1, 0, 2, 0, 0, 1, 0, 0, 0, 0, 2, 0]);
  expect([...hikmeansWords(hikmeans([[1]], { k: 2, depth: 32 }).model, [Array(32).fill(1)])]).toEqual([
    2 ** 32 - 1,
  ]);
});

const deep = () => hikmeans([[1]], { k: 10, depth: 10 });
test.each([
  [() => hikmeansWords(deep().model, deep().paths), /^LIMIT_EXCEEDED.*2³² words/],
  [() => hikmeansHistogram(deep().model, deep().paths), /^LIMIT_EXCEEDED: The histogram/],
  [() => hikmeansWords(deep().model, [Array(10).fill(10)]), /row 0, column 0, must be below k = 10/],
  [() => hikmeansNode(deep().model, [-1]), /path must be/],
  [() => hikmeans([[1]], { k: 2 }), /depth must be a whole number from 1 to 64/],
  [() => hikmeansAssign({ ...deep().model, depth: 11 }, [[1]]), /not a valid tree: it has too few nodes/],
])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));

test("a saved model of format 1 opens whole, and damage is refused", () => {
  const file = readFileSync(new URL("format-1.vlm", import.meta.url));
  const model = {
    k: 2,
    depth: 2,
    dimension: 1,
    nodeSizes: Uint32Array.of(2, 2, 0),
    centers: Uint8Array.of(10, 200, 5, 15),
  };
  expect(decodeHikmeans(file)).toEqual(model);
  expect(rowsOf(hikmeansAssign(structuredClone(model), [[14], [255]]))).toEqual([
    [0, 1],
    [1, 0],
  ]);
  expectDamageRefused(file, decodeHikmeans, (opened) => hikmeansAssign(opened, [[7]]));
});
