import { readFileSync } from "node:fs";
import { Random } from "@vl/core";
import { blobs, expectDamageRefused, relativeError, thrown } from "@vl/fixtures";
import { decodeKmeans, encodeKmeans, kmeans, kmeansAssign, kmeansAsync, vlad } from "@vl/kmeans";
import fc from "fast-check";
import { expect, test } from "vitest";

const rowsOf = ({ data, rows, cols }) =>
  Array.from({ length: rows }, (_, row) => data.slice(row * cols, (row + 1) * cols));

/** Every distance, summed in index order in the data's type. */
function plainNearest(centers, data, metric) {
  const round = data.data instanceof Float32Array ? Math.fround : Number;
  const term = (gap) => (metric === "l1" ? Math.abs(gap) : round(gap * gap));
  const centres = rowsOf(centers);
  return rowsOf(data).map((row) => {
    const distances = centres.map((centre) =>
      row.reduce((sum, value, col) => round(sum + term(round(value - centre[col]))), 0),
    );
    return distances.indexOf(Math.min(...distances));
  });
}

test("skipping distances changes no assignment, through ties and far from the origin", () => {
  const shape = fc.record({
    Type: fc.constantFrom(Float32Array, Float64Array),
    cols: fc.integer({ min: 1, max: 20 }),
    k: fc.integer({ min: 1, max: 70 }),
    metric: fc.constantFrom("l2", "l1"),
    reshape: fc.constantFrom(
      Number,
      (value) => Math.round(3 * value),
      (value) => 1e4 + value,
      (value) => 1e-21 * value,
    ),
    maxIterations: fc.nat(12),
    seed: fc.nat(),
  });
  const property = fc.property(shape, ({ Type, cols, reshape, ...options }) => {
    const plain = blobs(Type, 200, cols, 9, options.seed);
    const data = { ...plain, data: plain.data.map((value) => reshape(value)) };
    const { model, assignments } = kmeans(data, { ...options, tolerance: 0 });
    expect(model.centers.data).toBeInstanceOf(Type);
    expect([...assignments]).toEqual(plainNearest(model.centers, data, options.metric));
    expect(kmeansAssign(model, data)).toEqual(assignments);
  });
  fc.assert(property);
});

test("finds means and medians, from a given start", () => {
  const data = [[0], [1], [8], [100], [102], [110]];
  const init = [[0], [100]];
  expect(kmeans(data, { k: 2, init })).toMatchObject({
    model: { centers: { data: Float64Array.of(3, 104) } },
    converged: true,
    distortion: 94 / 6,
  });
  expect(kmeans(data, { k: 2, init, metric: "l1" })).toMatchObject({
    model: { centers: { data: Float64Array.of(1, 102) }, metric: "l1" },
    distortion: 3,
  });
});

test("on a worker it gives the same bytes, progress and generator", async () => {
  const data = blobs(Float32Array, 500, 7, 5, 1);
  const run = async (train) => {
    const random = new Random(3);
    const progress = [];
    const result = await train(data, {
      k: 9,
      repetitions: 2,
      random,
      onProgress: (step) => progress.push(step),
    });
    return { result, last: progress.at(-1), next: random.uint32() };
  };
  const here = await run(kmeans);
  expect(await run(kmeansAsync)).toEqual(here);
  expect(here.last.done).toBe(here.last.total);
});

test("VLAD sums offsets, also far from the origin, and of nothing is zeros", () => {
  const model = { centers: { data: Float32Array.of(1e6, 0, 0, 5), rows: 2, cols: 2 } };
  const data = { data: Float32Array.of(1e6 + 1, 2, 1e6 + 2, 2, 0, 1), rows: 3, cols: 2 };
  expect(vlad(model, data, { normalize: false })).toEqual(Float32Array.of(3, 4, 0, -4));
  expect(vlad(model, data, { normalize: false, normalizeMass: true })).toEqual(
    Float32Array.of(1.5, 2, 0, -4),
  );
  expect(
    relativeError(
      vlad(model, data, { normalizeComponents: true }),
      [0.6, 0.8, 0, -1].map((value) => value / Math.SQRT2),
    ),
  ).toBeLessThan(1e-6);
  expect(vlad(model, [])).toEqual(new Float32Array(4));
});

test.each([
  [() => kmeans([[1], [2]], { k: 3 }), /k is 3, which is more than the 2 vectors/],
  [
    () =>
      kmeans(
        [
          [1, 2],
          [3, Number.NaN],
        ],
        { k: 1 },
      ),
    /data, row 1, column 1, must be finite/,
  ],
  [() => kmeans({ data: Float32Array.of(1e30), rows: 1, cols: 1 }, { k: 1 }), /within ±1e\+12/],
  [() => kmeans([[1]], { k: 1, init: [[1, 2]] }), /init must be k × data.cols = 1 × 1/],
  [() => kmeans([[1]], { k: 1, init: [[1]], repetitions: 2 }), /repetitions must be 1/],
  [() => kmeansAssign({ centers: [[1]] }, [[1, 2]]), /data.cols must be 1/],
])("bad call %# names the cause", (call, cause) => {
  expect(thrown(call)).toMatch(cause);
});

test("a saved model of format 1 opens whole, and damage is refused", () => {
  const file = readFileSync(new URL("format-1.vlm", import.meta.url));
  const { model } = kmeans(blobs(Float32Array, 50, 3, 4, 1), { k: 4, metric: "l1" });
  expect(decodeKmeans(file)).toEqual(model);
  expect(file.equals(encodeKmeans(model))).toBe(true);
  expectDamageRefused(file, decodeKmeans, (each) => kmeansAssign(each, []));
});
