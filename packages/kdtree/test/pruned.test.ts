// Exact search in many dimensions, where the tree hands over to sketches.
import { awkwardVectors, plainDistances, randomBytes, rowsOf, VECTOR_SHAPES } from "@vl/fixtures";
import { kdforest, kdforestQuery } from "@vl/kdtree";
import fc from "fast-check";
import { expect, test } from "vitest";

const between = (min, max) => fc.integer({ min, max });
const scaled = (set, Type, unit, offset = 0) => ({
  ...set,
  data: new Type(set.data).map((v) => v * unit + offset),
});

test.each(VECTOR_SHAPES)("among %s points, the neighbours are a plain scan's", (shape) => {
  // Every sum stays exact, so that ties are ties.
  const types = fc.constantFrom(
    [Uint8Array, 1, 0],
    [Float32Array, 2 ** -30, 0],
    [Float32Array, -(2 ** 30), 2 ** 44],
    [Float64Array, 2 ** -200, 0],
    [Float64Array, 2 ** 300, 2 ** 350],
  );
  const property = fc.property(
    between(190, 1200),
    between(9, 131),
    types,
    fc.constantFrom(1, 2, 9, 200),
    fc.constantFrom(shape, "random", "smooth"),
    fc.nat(),
    (rows, cols, [Type, unit, offset], k, queryShape, seed) => {
      const [points, queries] = [
        awkwardVectors(shape, rows, cols, seed),
        awkwardVectors(queryShape, 13, cols, seed + 1),
      ];
      const forest = kdforest(scaled(points, Type, unit, offset));
      const { indices, distances } = kdforestQuery(forest, scaled(queries, Type, unit, offset), { k });
      const all = plainDistances(queries, points);
      const wanted = all.map((row) => {
        const order = [...row.keys()].sort((a, b) => row[a] - row[b]);
        return Array.from({ length: k }, (_, rank) => order[rank] ?? -1);
      });
      expect(rowsOf(indices)).toEqual(wanted);
      expect(rowsOf(distances)).toEqual(
        wanted.map((row, query) => row.map((index) => all[query][index] * unit ** 2)),
      );
    },
  );
  fc.assert(property, { numRuns: 12 });
});

test.each(["squared-l2", "l1"])(
  "a budget of all but one point finds what brute force does, in %s floats",
  (metric) => {
    const property = fc.property(
      fc.constantFrom(...VECTOR_SHAPES),
      between(41, 131),
      fc.nat(),
      (shape, cols, seed) => {
        const sets = [
          awkwardVectors(shape, 600, cols, seed),
          awkwardVectors(seed % 2 ? shape : "smooth", 9, cols, seed + 1),
        ];
        for (const Type of [Float32Array, Float64Array]) {
          const [points, queries] = sets.map((set) => scaled(set, Type, -0.37, 11));
          const forest = kdforest(points, { trees: 2, metric });
          const exact = rowsOf(kdforestQuery(forest, queries, { k: 4 }).indices);
          const found = rowsOf(kdforestQuery(forest, queries, { k: 3, maxComparisons: 599 }).indices);
          // The one point that was left out may be any.
          for (const [query, row] of found.entries())
            expect(exact[query].filter((index) => row.includes(index))).toEqual(row);
        }
      },
    );
    fc.assert(property, { numRuns: 16 });
  },
);

test("few points are measured where a tree alone would measure most, and the count repeats", () => {
  // Twelve free directions, each spread over many columns.
  const mixed = (rows, seed) => {
    const free = randomBytes(rows * 12, seed, 128);
    const valueAt = (row, col) => free[row * 12 + (col % 12)] + free[row * 12 + ((col >> 3) % 12)];
    return {
      data: Uint8Array.from({ length: rows * 96 }, (_, at) => valueAt(Math.floor(at / 96), at % 96)),
      rows,
      cols: 96,
    };
  };
  const [forest, queries] = [kdforest(mixed(3000, 1)), mixed(200, 2)];
  const result = kdforestQuery(forest, queries);
  expect(result.comparisons / 200).toBeLessThan(100);
  kdforestQuery(forest, awkwardVectors("random", 50, 96, 3), { k: 2000 });
  expect(kdforestQuery(forest, queries)).toEqual(result);
});
