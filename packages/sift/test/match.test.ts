import { randomBytes, rowsOf, thrown } from "@vl/fixtures";
import { matchDescriptors } from "@vl/sift";
import fc from "fast-check";
import { expect, test } from "vitest";

const distances = (vector, others) =>
  others.map((other) => other.reduce((sum, value, i) => sum + (value - vector[i]) ** 2, 0));
const nearest = (values) => values.indexOf(Math.min(...values));

test("bytes and floats match as brute force does, through ties", () => {
  const count = fc.nat(40);
  const property = fc.property(
    count,
    count,
    fc.integer({ min: 1, max: 130 }),
    fc.constantFrom(2, 256),
    fc.constantFrom(undefined, 1, 2),
    fc.boolean(),
    fc.nat(),
    (rowsA, rowsB, cols, levels, maxRatio, mutual, seed) => {
      const [a, b] = [rowsA, rowsB].map((rows, i) => ({
        data: randomBytes(rows * cols, seed + i, levels),
        rows,
        cols,
      }));
      const wanted = rowsOf(a).flatMap((vector, row) => {
        const all = distances(vector, rowsOf(b));
        const [least, second = Infinity] = all.toSorted((x, y) => x - y);
        const isClear = (maxRatio ? maxRatio ** -2 : 1.5) * least < second;
        return isClear && (!mutual || nearest(distances(rowsOf(b)[nearest(all)], rowsOf(a))) === row)
          ? [[row, nearest(all), least]]
          : [];
      });
      for (const Type of [Uint8Array, Float32Array]) {
        const { pairs, squaredDistances } = matchDescriptors(
          { ...a, data: new Type(a.data) },
          { ...b, data: new Type(b.data) },
          { maxRatio, mutual },
        );
        expect(rowsOf(pairs).map((pair, i) => [...pair, squaredDistances[i]])).toEqual(wanted);
      }
    },
  );
  fc.assert(property, { numRuns: 200 });
});

test("a set of many blocks matches itself", () => {
  const set = { data: randomBytes(4500 * 128, 1), rows: 4500, cols: 128 };
  expect(rowsOf(matchDescriptors(set, set, { mutual: true }).pairs)).toEqual(
    Array.from({ length: 4500 }, (_, row) => [row, row]),
  );
});

test("plain rows of floats match, and an exact match passes any ratio", () => {
  expect(
    rowsOf(
      matchDescriptors(
        [[1, 0]],
        [
          [0.1, 0.2],
          [0.9, 0.1],
        ],
      ).pairs,
    ),
  ).toEqual([[0, 1]]);
  expect(
    rowsOf(
      matchDescriptors(
        [[1, 2]],
        [
          [1, 2],
          [5, 2],
        ],
        { maxRatio: 1e-30 },
      ).pairs,
    ),
  ).toEqual([[0, 0]]);
});

test("sets that cannot be compared are refused", () => {
  expect(thrown(() => matchDescriptors([[1]], [[1, 2]]))).toMatch(/b.cols must be 1/);
  expect(thrown(() => matchDescriptors([Uint8Array.of(1)], [Float32Array.of(1)]))).toMatch(
    /b.data must be a Uint8Array/,
  );
  expect(thrown(() => matchDescriptors([Float32Array.of(Number.NaN)], []))).toMatch(
    /a, row 0, column 0, must be finite/,
  );
});
