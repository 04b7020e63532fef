// Enough vectors and centres that the search rules centres out instead of measuring them.
import { awkwardVectors, firstLeast, plainDistances, VECTOR_SHAPES } from "@vl/fixtures";
import { ikmeans, ikmeansAssign } from "@vl/ikmeans";
import fc from "fast-check";
import { expect, test } from "vitest";

const plainAssignments = (centers, data) => Uint32Array.from(plainDistances(data, centers), firstLeast);

test.each(VECTOR_SHAPES)("%s centres get the vectors that a plain scan gives them", (shape) => {
  const sizes = [fc.integer({ min: 300, max: 400 }), fc.integer({ min: 57, max: 140 })];
  const property = fc.property(
    ...sizes,
    fc.constantFrom(...VECTOR_SHAPES),
    fc.nat(),
    (k, cols, other, seed) => {
      const centers = awkwardVectors(shape, k, cols, seed);
      // The second set is unlike the centres, and meets what the first left in the kernel.
      for (const data of [
        awkwardVectors(shape, 1801, cols, seed + 1),
        awkwardVectors(other, 203, cols, seed),
      ])
        expect(ikmeansAssign({ centers }, data)).toEqual(plainAssignments(centers, data));
    },
  );
  fc.assert(property, { numRuns: 2 });
});

test("an edit to the centres counts after they have been sketched", () => {
  const [centers, data] = [awkwardVectors("smooth", 1100, 64, 1), awkwardVectors("smooth", 700, 64, 2)];
  ikmeansAssign({ centers }, data);
  centers.data.reverse();
  expect(ikmeansAssign({ centers }, data)).toEqual(plainAssignments(centers, data));
});

test("the widest rows that are sketched overflow nothing", () => {
  const [centers, data] = [
    awkwardVectors("extremes", 700, 2048, 1),
    awkwardVectors("extremes", 800, 2048, 2),
  ];
  const few = { ...data, data: data.data.subarray(0, 24 * 2048), rows: 24 };
  expect(ikmeansAssign({ centers }, data).slice(0, 24)).toEqual(plainAssignments(centers, few));
});

test.each(["smooth", "ties", "random"])("Lloyd's method gives Elkan's result on %s vectors", (shape) => {
  const data = awkwardVectors(shape, 3001, 70, 1);
  const [lloyd, elkan] = ["lloyd", "elkan"].map((method) =>
    ikmeans(data, { k: 301, maxIterations: 5, method }),
  );
  expect(lloyd).toEqual(elkan);
});
