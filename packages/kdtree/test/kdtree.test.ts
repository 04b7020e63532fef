import { readFileSync } from "node:fs";
import { Random } from "@vl/core";
import {
  digest,
  expectDamageRefused,
  randomBytes,
  resealed,
  rowsOf,
  shareWithin,
  thrown,
} from "@vl/fixtures";
import { decodeKdforest, encodeKdforest, kdforest, kdforestQuery } from "@vl/kdtree";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BUDGET, points, queries } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });

function bruteForce(rows, query, k, metric) {
  const distance = (row) =>
    row.reduce((sum, value, i) => sum + Math.abs(value - query[i]) ** (metric === "l1" ? 1 : 2), 0);
  const sorted = rows.map((row, index) => [index, distance(row)]).sort((a, b) => a[1] - b[1]);
  return Array.from({ length: k }, (_, rank) => sorted[rank] ?? [-1, Number.NaN]);
}

function expectExact(data, wanted, k, options = {}) {
  const { indices, distances } = kdforestQuery(kdforest(data, options), wanted, { k });
  const [rows, found] = [Array.isArray(data) ? data : rowsOf(data), rowsOf(distances)];
  const pairs = rowsOf(indices).map((row, query) => row.map((index, rank) => [index, found[query][rank]]));
  expect(pairs).toEqual(wanted.map((query) => bruteForce(rows, query, k, options.metric)));
}

test("exact search is brute force, for every type, metric and split, through ties", () => {
  const options = fc.record({
    trees: between(1, 3),
    split: fc.constantFrom("median", "mean"),
    metric: fc.constantFrom("l1", "squared-l2"),
    seed: fc.nat(),
  });
  // Quarters keep every sum exact, so that ties are ties.
  const types = fc.constantFrom(
    [Uint8Array, 1],
    [Float32Array, -0.25],
    [Float64Array, 0.5],
    [Float64Array, 2 ** 70],
  );
  const property = fc.property(
    between(1, 900),
    fc.oneof(between(1, 3), between(1, 40)),
    fc.constantFrom(3, 256),
    types,
    between(1, 9),
    options,
    (rows, cols, levels, [Type, unit], k, options) => {
      const values = (count, seed) => ({
        data: Type.from(randomBytes(count * cols, seed, levels), (v) => v * unit),
        rows: count,
        cols,
      });
      expectExact(values(rows, options.seed), rowsOf(values(6, options.seed + 1)), k, options);
    },
  );
  fc.assert(property, { numRuns: 250 });
});

test.each([
  ["identical points", () => [0.1, 7]],
  ["sorted input", (row) => [row, 2 * row]],
  ["1,024 equal points and then others", (row) => (row < 1024 ? [5, 5] : [row % 61, row % 67])],
  ["points that double in size", (row) => [2 ** (row / 10), 0]],
])("%s are searched exactly", (_, pointOf) => {
  const data = Array.from({ length: 4096 }, (_, row) => pointOf(row));
  for (const split of ["median", "mean"])
    expectExact(
      data,
      [
        [5, 5],
        [30.5, 41],
        [0.1, 7],
      ],
      3,
      { split },
    );
});

test("a run of equal points at the start does not stop the rest from being split", () => {
  const forest = kdforest(
    Array.from({ length: 4096 }, (_, row) => (row < 1024 ? [5, 5] : [row % 61, row % 67])),
  );
  expect(kdforestQuery(forest, [[40.2, 50.1]]).comparisons).toBeLessThan(20);
});

test("the exact neighbours are VLFeat's, and a budget finds as many of them as VLFeat does", () => {
  const forest = kdforest(points, { trees: 4 });
  const exact = kdforestQuery(forest, queries);
  expect(digest(exact.distances.data)).toBe(recorded.search.exact);
  const { distances, comparisons } = kdforestQuery(forest, queries, { maxComparisons: BUDGET });
  expect(comparisons).toBe(BUDGET * queries.rows);
  expect(shareWithin(distances.data, exact.distances.data, 0)).toBeGreaterThanOrEqual(
    recorded.search.recall - 0.03,
  );
});

test("k above the points or the budget leaves -1 and NaN", () => {
  expectExact([[1], [3]], [[2]], 4);
  const { indices } = kdforestQuery(kdforest(points), rowsOf(queries).slice(0, 1), {
    k: 3,
    maxComparisons: 2,
  });
  expect([...indices.data].map((index) => index >= 0)).toEqual([true, true, false]);
  expect(kdforestQuery(kdforest(points), []).indices).toEqual({ data: new Int32Array(0), rows: 0, cols: 1 });
});

test("one seed gives one forest, which owns its points and is copied to the kernel once", () => {
  const data = { ...points, data: points.data.slice() };
  const forest = kdforest(data, { trees: 2, seed: 5 });
  data.data.fill(0);
  expect(digest(encodeKdforest(forest))).toBe(
    digest(encodeKdforest(kdforest(points, { trees: 2, random: new Random(5) }))),
  );
  expect(digest(forest.axes)).not.toBe(digest(kdforest(points, { trees: 2, seed: 6 }).axes));
  const before = kdforestQuery(forest, queries);
  forest.axes.fill(999);
  expect(kdforestQuery(forest, queries)).toEqual(before);
  expect(thrown(() => kdforestQuery(structuredClone(forest), queries))).toMatch(
    /node 0 of tree 0 is not a split/,
  );
});

test.each([
  [
    () =>
      kdforest([
        [1, 2],
        [3, Number.NaN],
      ]),
    /data, row 1, column 1, must be finite/,
  ],
  [() => kdforest([]), /data.rows must be/],
  [
    () => kdforestQuery(kdforest([Float32Array.of(1)]), [[1e30]]),
    /queries, row 0, column 0, must be finite and within/,
  ],
  [() => kdforestQuery(kdforest(points), [Array(24).fill(0.5)]), /whole number from 0 to 255/],
  [() => kdforestQuery(kdforest([[1]]), [[1]], { maxComparisons: 0 }), /maxComparisons must be/],
  [() => kdforestQuery(kdforest([[1]]), [[1]], { k: 1e12 }), /^LIMIT_EXCEEDED/],
])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));

test("a saved forest of format 1 opens whole, and damage is refused", () => {
  const file = readFileSync(new URL("format-1.vlm", import.meta.url));
  const forest = decodeKdforest(file);
  expect(forest).toEqual({
    metric: "l1",
    trees: 1,
    points: { data: Float32Array.of(8, 0, 0, 0, 2, 1), rows: 3, cols: 2 },
    order: Uint32Array.of(1, 2, 0),
    axes: Uint32Array.of(0, 0),
    lowSizes: Uint32Array.of(2, 1),
    thresholds: Float64Array.of(5, 1),
  });
  expect([...kdforestQuery(forest, [[3, 3]], { k: 3 }).distances.data]).toEqual([3, 6, 8]);
  expectDamageRefused(file, decodeKdforest, (opened) => kdforestQuery(opened, opened.points, { k: 3 }));
  for (const Type of [Uint8Array, Float64Array]) {
    const built = kdforest({ data: Type.from(points.data.subarray(0, 60)), rows: 20, cols: 3 }, { trees: 3 });
    expect(decodeKdforest(encodeKdforest(built))).toEqual(built);
  }
});

test("a saved forest with one value changed is refused, or else still searches exactly", () => {
  const few = { data: points.data.slice(0, 90), rows: 30, cols: 3 };
  const forest = kdforest(few, { trees: 2 });
  const file = Buffer.from(encodeKdforest(forest));
  file.writeDoubleLE(1e9, file.length - 4 - forest.thresholds.byteLength);
  expect(thrown(() => decodeKdforest(resealed(file)))).toMatch(
    /^INVALID_FILE.*wrong side of a threshold in tree 0/,
  );
  expectDamageRefused(encodeKdforest(forest), decodeKdforest, (opened) => {
    const fresh = kdforest(opened.points, { metric: opened.metric });
    expect(kdforestQuery(opened, few, { k: 2 }).indices).toEqual(kdforestQuery(fresh, few, { k: 2 }).indices);
  });
});
