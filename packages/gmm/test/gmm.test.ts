import { readFileSync } from "node:fs";
import { blobs, expectDamageRefused, maxDifference, relativeError, thrown } from "@vl/fixtures";
import { decodeGmm, encodeGmm, fisher, gmm, gmmAsync, gmmPosteriors } from "@vl/gmm";
import fc from "fast-check";
import { expect, test } from "vitest";

const range = (length) => Array.from({ length }, (_, at) => at);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const cell = ({ data, cols }, row, col) => data[row * cols + col];
const scoreOf = ({ means, variances }, data, row, mode, col) =>
  (cell(data, row, col) - cell(means, mode, col)) / Math.sqrt(cell(variances, mode, col));

function plainPosteriors(model, data) {
  return range(data.rows).map((row) => {
    const logs = Array.from(model.priors, (prior, mode) => {
      const terms = range(data.cols).map(
        (col) =>
          Math.log(2 * Math.PI * cell(model.variances, mode, col)) +
          scoreOf(model, data, row, mode, col) ** 2,
      );
      return prior < 1e-6 ? -Infinity : Math.log(prior) - sum(terms) / 2;
    });
    const odds = logs.map((log) => Math.exp(log - Math.max(...logs)));
    return odds.map((each) => each / sum(odds));
  });
}

function plainFisher(model, data) {
  const posteriors = plainPosteriors(model, data);
  const gradients = (term) =>
    [...model.priors].flatMap((prior, mode) =>
      range(data.cols).map((col) => {
        const terms = posteriors.map((ofRow, row) =>
          ofRow[mode] < 1e-6 ? 0 : ofRow[mode] * term(scoreOf(model, data, row, mode, col)),
        );
        return prior < 1e-6 ? 0 : sum(terms) / (data.rows * Math.sqrt(prior));
      }),
    );
  return [...gradients((z) => z), ...gradients((z) => (z * z - 1) / Math.SQRT2)];
}

const SETS = fc.record({
  Type: fc.constantFrom(Float32Array, Float64Array),
  cols: fc.integer({ min: 1, max: 11 }),
  k: fc.oneof(fc.integer({ min: 1, max: 9 }), fc.constant(67)),
  offset: fc.constantFrom(0, 3000),
  seed: fc.nat(),
});

function dataOf({ Type, cols, offset, seed }, rows) {
  const data = blobs(Type, rows, cols, 5, seed);
  return { ...data, data: data.data.map((value) => value + offset) };
}

test("posteriors and Fisher vectors follow their definitions, also far from the origin", () => {
  const property = fc.property(SETS, fc.integer({ min: 1, max: 30 }), (set, rows) => {
    const { model } = gmm(dataOf(set, 300), {
      k: set.k,
      maxIterations: 3,
      varianceFloor: 0.01,
      seed: set.seed,
    });
    const data = dataOf(set, rows);
    expect(maxDifference(gmmPosteriors(model, data).data, plainPosteriors(model, data).flat())).toBeLessThan(
      1e-5,
    );
    expect(relativeError(fisher(model, data), plainFisher(model, data))).toBeLessThan(2e-5);
  });
  fc.assert(property, { numRuns: 40 });
});

test("a Fisher vector is the same across blocks of rows", () => {
  const data = blobs(Float32Array, 4500, 3, 4, 1);
  const { model } = gmm(data, { k: 4, maxIterations: 1 });
  expect(relativeError(fisher(model, data), plainFisher(model, data))).toBeLessThan(1e-3);
  expect(fisher(model, [], { normalize: true })).toEqual(new Float32Array(24));
});

test.each(["kmeans", "random"])("from a %s start it recovers two separate modes", (init) => {
  const data = range(300).map((at) => [at < 100 ? 1e6 + (at % 2) : (at % 2) * 4]);
  const { model, converged } = gmm(data, { k: 2, init, repetitions: 3 });
  const modes = range(2).map((mode) => [
    model.means.data[mode],
    model.variances.data[mode],
    model.priors[mode],
  ]);
  expect(converged).toBe(true);
  expect(
    maxDifference(modes.sort((a, b) => a[0] - b[0]).flat(), [2, 4, 2 / 3, 1e6 + 0.5, 0.25, 1 / 3]),
  ).toBeLessThan(1e-6);
});

test("identical rows and a far outlier give no NaN", () => {
  const { model, logLikelihood } = gmm({ data: new Uint8Array(40).fill(7), rows: 20, cols: 2 }, { k: 5 });
  expect(Number.isFinite(logLikelihood)).toBe(true);
  const far = { data: Float32Array.of(1e12, -1e12), rows: 1, cols: 2 };
  expect(sum([...gmmPosteriors(model, far).data])).toBeCloseTo(1, 5);
  expect(fisher(model, far, { squareRoot: true, normalize: true }).every(Number.isFinite)).toBe(true);
});

test("on a worker it gives the same bytes", async () => {
  const data = blobs(Float32Array, 400, 6, 4, 2);
  expect(await gmmAsync(data, { k: 5, seed: 3 })).toEqual(gmm(data, { k: 5, seed: 3 }));
});

const unit = { means: [[0]], variances: [[1]], priors: Float64Array.of(1) };

test.each([
  [() => gmm([[1], [2]], { k: 3 }), /k is 3, which is more than the 2 vectors/],
  [() => gmm([[1], [Number.NaN]], { k: 1 }), /data, row 1, column 0, must be finite/],
  [() => gmm([[1]], { k: 1, varianceFloor: 0 }), /varianceFloor must be/],
  [() => gmm([[1]], { k: 1, init: unit, repetitions: 2 }), /repetitions must be 1/],
  [() => fisher({ ...unit, variances: [[0]] }, [[1]]), /model.variances, row 0, column 0/],
  [() => fisher(unit, [[Infinity]]), /data, row 0, column 0/],
  [() => gmmPosteriors(unit, [[1, 2]]), /data.cols must be 1/],
])("bad call %# names the cause", (call, cause) => {
  expect(thrown(call)).toMatch(cause);
});

test("a saved model of format 1 opens whole, and damage is refused", () => {
  const file = readFileSync(new URL("format-1.vlm", import.meta.url));
  const model = {
    means: { data: Float32Array.of(1, 2, 3, 4), rows: 2, cols: 2 },
    variances: { data: Float32Array.of(5, 6, 7, 8), rows: 2, cols: 2 },
    priors: Float32Array.of(0.25, 0.75),
  };
  expect(decodeGmm(file)).toEqual(model);
  expect(file.equals(encodeGmm(model))).toBe(true);
  expectDamageRefused(file, decodeGmm, (each) => fisher(each, []));
});
