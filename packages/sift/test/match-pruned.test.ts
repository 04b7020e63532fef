// Sets large enough that the search rules rows out instead of measuring them.
import { awkwardVectors, firstLeast, plainDistances, rowsOf, VECTOR_SHAPES } from "@vl/fixtures";
import { matchDescriptors, matchDescriptorsAsync } from "@vl/sift";
import fc from "fast-check";
import { expect, test } from "vitest";

function plainMatches(all, maxRatio, mutual) {
  return all.flatMap((distances, row) => {
    const nearest = firstLeast(distances);
    const scaled = Math.fround(Math.fround(maxRatio ** -2) * distances[nearest]);
    const isClear = distances.every((distance, other) => other === nearest || scaled < distance);
    const isKept = isClear && (!mutual || firstLeast(all.map((each) => each[nearest])) === row);
    return isKept ? [[row, nearest, distances[nearest]]] : [];
  });
}

test.each(VECTOR_SHAPES)("%s vectors match as in a plain scan", (shape) => {
  const rows = fc.integer({ min: 900, max: 1000 });
  const property = fc.property(
    rows,
    rows,
    fc.integer({ min: 57, max: 131 }),
    fc.nat(),
    (rowsA, rowsB, cols, seed) => {
      const [a, b] = [awkwardVectors(shape, rowsA, cols, seed), awkwardVectors(shape, rowsB, cols, seed + 1)];
      const all = plainDistances(a, b);
      for (const [maxRatio, mutual] of [
        [0.5, false],
        [0.8, true],
        [1, false],
        [1.5, true],
      ]) {
        const wanted = plainMatches(all, maxRatio, mutual);
        // Whole numbers times a power of two keep every sum of floats exact.
        for (const [Type, unit] of [
          [Uint8Array, 1],
          [Float32Array, 2 ** -9],
        ]) {
          const [first, second] = [a, b].map((set) => ({
            ...set,
            data: new Type(set.data).map((v) => v * unit),
          }));
          const { pairs, squaredDistances } = matchDescriptors(first, second, { maxRatio, mutual });
          expect(rowsOf(pairs).map((pair, i) => [...pair, squaredDistances[i] / unit ** 2])).toEqual(wanted);
        }
      }
    },
  );
  fc.assert(property, { numRuns: 1 });
});

test("floats whose squared gaps underflow all tie, as in a plain scan", () => {
  const set = awkwardVectors("smooth", 1000, 32, 1);
  const tiny = { ...set, data: Float32Array.from(set.data, (value) => value * 2 ** -90) };
  expect(matchDescriptors(tiny, tiny).pairs.rows).toBe(0);
});

test("workers give the same matches, for any number of them", async () => {
  const [a, b] = [1, 2].map((seed) => awkwardVectors("smooth", 1500 + seed, 128, seed));
  const floats = [a, b].map((set) => ({ ...set, data: Float32Array.from(set.data) }));
  for (const [sets, threads, mutual] of [
    [[a, b], 1, false],
    [[a, b], 3, true],
    [floats, 2, true],
  ]) {
    const wanted = matchDescriptors(...sets, { mutual });
    expect(wanted.pairs.rows).toBeGreaterThan(50);
    expect(await matchDescriptorsAsync(...sets, { mutual, threads })).toEqual(wanted);
  }
  expect(await matchDescriptorsAsync([], b, { mutual: true })).toEqual(matchDescriptors([], b));
  expect(await matchDescriptorsAsync(a, [], { mutual: true })).toEqual(matchDescriptors(a, []));
});

test("an asynchronous call copies its input, can be aborted, and rejects bad input", async () => {
  const [a, b] = [1, 2].map((seed) => awkwardVectors("smooth", 300, 32, seed));
  const [wanted, pending] = [matchDescriptors(a, b), matchDescriptorsAsync(a, b)];
  for (const { data } of [a, b]) data.fill(0);
  expect(await pending).toEqual(wanted);
  const controller = new AbortController();
  const aborted = matchDescriptorsAsync(a, b, { signal: controller.signal });
  controller.abort(new Error("enough"));
  await expect(aborted).rejects.toThrow("enough");
  await expect(matchDescriptorsAsync([[1]], [[1, 2]])).rejects.toThrow(/b.cols must be 1/);
});
