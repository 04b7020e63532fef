import { randomBytes, randomVectors, rowsOf, thrown } from "@vl/fixtures";
import { visualWords } from "@vl/search";
import { expect, test } from "vitest";

// Three children under the root; the second has none of its own, and the third has two of three.
const DIMENSION = 21;
const tree = {
  k: 3,
  depth: 2,
  dimension: DIMENSION,
  nodeSizes: Uint32Array.of(3, 3, 0, 2),
  centers: randomBytes(8 * DIMENSION, 1),
};
const LEAVES = [
  [0, 3],
  [1, 4],
  [2, 5],
  [6, 6],
  [7, 7],
];
const descriptors = randomVectors(50, DIMENSION, 2);
const frames = Array.from({ length: 50 }, (_, row) => [row, 0, 1, 0]);

test.each([1, 3])("gives the %i nearest leaves that are within reach, each with its frame", (count) => {
  const wanted = rowsOf(descriptors).flatMap((vector, row) => {
    const near = LEAVES.map(([word, centre]) => ({
      word,
      distance: vector.reduce(
        (sum, value, at) => sum + (value - tree.centers[centre * DIMENSION + at]) ** 2,
        0,
      ),
    })).sort((a, b) => a.distance - b.distance);
    return near
      .slice(0, count)
      .filter(({ distance }) => distance <= 1.6 * near[0].distance)
      .map(({ word }) => [word, row]);
  });
  const found = visualWords(tree, { descriptors, frames }, { count });
  expect(Array.from(found.words, (word, at) => [word, found.frames.data[4 * at]])).toEqual(wanted);
});

test("takes no descriptors, and refuses what does not fit", () => {
  expect(visualWords(tree, { descriptors: [], frames: [] }).words.length).toBe(0);
  const refusal = (vocabulary, features) =>
    thrown(() => visualWords(vocabulary, { descriptors, frames, ...features }));
  expect(refusal(tree, { frames: [] })).toMatch(/frames\.rows must be 50/);
  expect(refusal(tree, { descriptors: randomVectors(50, 8, 1) })).toMatch(/cols must be 21/);
  expect(refusal({ ...tree, nodeSizes: Uint32Array.of(3, 3, 3) })).toMatch(/^INVALID_INPUT.*not a tree/);
  expect(refusal({ ...tree, depth: 30 })).toMatch(/^LIMIT_EXCEEDED/);
});
