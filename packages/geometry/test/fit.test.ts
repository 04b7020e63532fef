import { Random } from "@vl/core";
import { maxDifference, thrown } from "@vl/fixtures";
import { fitAffine, fitFundamental, fitHomography, fitSimilarity, solveTransform } from "@vl/geometry";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { drawing, map, planarScene, sampson, spatialScene } from "./scenes";

const PLANAR = Object.entries({ similarity: fitSimilarity, affine: fitAffine, homography: fitHomography });
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const seeds = (check, numRuns = 40) => fc.assert(fc.property(fc.nat(1e6), check), { numRuns });
const moved = (points) => points.map(([x, y]) => [x + 1e6, y - 1e6]);

/** The inliers and their error must be those of the matrix as it is returned. */
function expectConsistent({ inliers, error }, errors, threshold) {
  expect([...inliers]).toEqual([...errors.keys()].filter((row) => errors[row] <= threshold));
  expect(error).toBeCloseTo(Math.sqrt(mean(Array.from(inliers, (row) => errors[row] ** 2))), 5);
}

describe.each(PLANAR)("a %s", (kind, fit) => {
  test("is recovered under noise and 80 % outliers", () => {
    seeds((seed) => {
      const { truth, from, to } = planarScene(kind, seed);
      const found = fit(from, to, { seed });
      const m = found.matrix.data;
      expect(mean(from.map((point) => distance(map(m, point), map(truth, point))))).toBeLessThan(0.7);
      expectConsistent(
        found,
        from.map((point, row) => distance(map(m, point), to[row])),
        3,
      );
      if (kind !== "homography") expect([...m.subarray(6)]).toEqual([0, 0, 1]);
      if (kind === "similarity") expect([m[0], m[1]]).toEqual([m[4], -m[3]]);
    });
  });

  test("is exact on exact points, even a few, in any units, or a million from the origin", () => {
    seeds((seed) => {
      const { truth, from, to } = planarScene(kind, seed, { count: 6 + (seed % 40), right: 1, noise: 0 });
      expect(maxDifference(fit(from, to).matrix.data, truth)).toBeLessThan(1e-6);
      const far = fit(moved(from), moved(to)).matrix.data;
      expect(
        Math.max(...moved(from).map((point, row) => distance(map(far, point), moved(to)[row]))),
      ).toBeLessThan(1e-4);
      expect(
        fit(
          from.map(([x, y]) => [x * 1e-5, y * 1e-5]),
          to,
        ).inliers,
      ).toHaveLength(from.length);
    });
  });

  test("is solved from trusted points alone", () => {
    const count = { similarity: 2, affine: 3, homography: 4 }[kind];
    const { truth, from, to } = planarScene(kind, 1, { count, right: 1, noise: 0 });
    expect(maxDifference(solveTransform(from, to, kind).data, truth)).toBeLessThan(1e-6);
    expect([fit(from, to), solveTransform(from.slice(1), to.slice(1), kind)]).toEqual([null, null]);
  });
});

test.each([
  ["half outliers", {}],
  ["a plane that holds most points", { flat: 0.85, right: 0.6 }],
  ["80 % outliers", { right: 0.2, count: 500 }],
])("a fundamental matrix of rank 2 is recovered under %s", (_, options) => {
  seeds((seed) => {
    const { exact, from, to } = spatialScene(seed, options);
    const found = fitFundamental(from, to, { seed, maxIterations: options.count ? 1e6 : undefined });
    const m = found.matrix.data;
    expect(
      mean(exact.slice(Math.ceil((options.flat ?? 0) * exact.length)).map(([a, b]) => sampson(m, a, b))),
    ).toBeLessThan(0.5);
    expectConsistent(
      found,
      from.map((point, row) => sampson(m, point, to[row])),
      1,
    );
    const terms = [0, 1, 2].flatMap((col) =>
      [1, 2].map(
        (step) => (step === 1 ? 1 : -1) * m[col] * m[3 + ((col + step) % 3)] * m[6 + ((col + 3 - step) % 3)],
      ),
    );
    expect(Math.abs(terms.reduce((a, b) => a + b))).toBeLessThan(1e-10 * Math.max(...terms.map(Math.abs)));
  }, 15);
});

test("a fundamental matrix fits rectified views, and distant coordinates", () => {
  const { between, point } = drawing(1);
  const left = Array.from({ length: 30 }, point);
  expect(
    fitFundamental(
      left,
      left.map(([x, y]) => [x - between(5, 60), y]),
    ).error,
  ).toBeLessThan(1e-8);
  const { from, to } = spatialScene(1);
  expect(fitFundamental(moved(from), moved(to)).error).toBeCloseTo(fitFundamental(from, to).error, 2);
});

describe.each([...PLANAR, ["fundamental", fitFundamental]])("fitting a %s", (_, fit) => {
  test("gives null for random, repeated, coincident and collinear points, and for none", () => {
    seeds((seed) => {
      const { between, point } = drawing(seed);
      const some = (make) => Array.from({ length: 2 + (seed % 150) }, make);
      const hubs = [point(), point(), point()];
      const line = some(() => between(0, 500)).map((t) => [t, 2 * t + 7]);
      const cases = [
        [some(point), some(point)],
        [some(point), some((_, row) => hubs[row % 3])],
        [some(() => hubs[0]), some(() => hubs[1])],
        [line, line.map(([x, y]) => [y + 3, 9 - x])],
        [[], []],
      ];
      expect(cases.map(([from, to]) => fit(from, to, { maxIterations: 2000 }))).toEqual(Array(5).fill(null));
    });
  });

  test("gives the same bytes for one seed, and takes frames with pairs", () => {
    const { from, to } = planarScene("similarity", 5, { right: 0.6 });
    const frames = {
      data: Float64Array.from(to.toReversed().flatMap((point) => [...point, Number.NaN, 0])),
      rows: to.length,
      cols: 4,
    };
    const pairs = from.map((_, row) => [row, to.length - 1 - row]);
    expect(fit(from, frames, { pairs, random: new Random(3) })).toEqual(fit(from, to, { seed: 3 }));
  });

  test.each([
    [[[1, Number.NaN]], [[1, 2]], {}, /from, row 0, column 1, must be finite/],
    [[[1, 2]], [], {}, /to.rows must be 1, as in from.*give pairs/],
    [[[1]], [[1]], {}, /from.cols must be at least 2/],
    [[[1, 2]], [[1, 2]], { pairs: [[0, 1]] }, /pairs, row 0, column 1, must be below 1, the rows of to/],
    [[], [], { threshold: 0 }, /threshold must be/],
    [[], [], { confidence: 2 }, /confidence must be/],
  ])("names the cause of bad call %#", (from, to, options, message) =>
    expect(thrown(() => fit(from, to, options))).toMatch(message),
  );
});
