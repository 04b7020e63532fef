import { readFileSync } from "node:fs";
import { blobs, expectDamageRefused, maxDifference, thrown } from "@vl/fixtures";
import { decodePca, encodePca, pca, pcaProject } from "@vl/pca";
import fc from "fast-check";
import { expect, test } from "vitest";

const rowsOf = ({ data, rows, cols }) =>
  Array.from({ length: rows }, (_, row) => [...data.slice(row * cols, (row + 1) * cols)]);
const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

function expectPrincipal(data) {
  const { rows, cols } = data;
  const components = Math.min(rows, cols);
  const { model, explained } = pca(data, { components });
  const centred = rowsOf(data).map((row) => row.map((value, col) => value - model.mean[col]));
  const axes = rowsOf(model.axes);
  const coordinates = centred.map((row) => axes.map((axis) => dot(row, axis)));
  const columns = axes.map((_, at) => coordinates.map((row) => row[at]));
  for (const [at, axis] of axes.entries()) {
    expect(
      maxDifference(
        axes.map((other) => dot(axis, other)),
        axes.map((_, other) => Number(other === at)),
      ),
    ).toBeLessThan(1e-9);
    const covariances = columns.map((other) => dot(columns[at], other) / Math.max(1, rows - 1));
    expect(
      maxDifference(
        covariances,
        axes.map((_, other) => (other === at ? model.variances[at] : 0)),
      ),
    ).toBeLessThan(1e-8);
    expect(Math.max(...axis)).toBeGreaterThanOrEqual(-Math.min(...axis));
  }
  const total = centred.reduce((sum, row) => sum + dot(row, row), 0) / Math.max(1, rows - 1);
  expect(model.variances.reduce((sum, variance) => sum + variance)).toBeCloseTo(total, 7);
  expect([...model.variances]).toEqual([...model.variances].sort((a, b) => b - a));
  expect(explained).toBeCloseTo(1, 9);
  expect(maxDifference(pcaProject(model, data).data, coordinates.flat())).toBeLessThan(1e-5);
}

test("the axes are orthonormal, and leave the data uncorrelated, whatever its shape and rank", () => {
  const reshapes = fc.constantFrom(
    Number,
    (value) => 1e5 + value,
    Math.round,
    () => 3,
  );
  const property = fc.property(
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 1, max: 24 }),
    reshapes,
    fc.nat(),
    (rows, cols, reshape, seed) => {
      const data = blobs(Float64Array, rows, cols, 3, seed);
      expectPrincipal({ ...data, data: data.data.map((value) => reshape(value)) });
    },
  );
  fc.assert(property);
});

test("sizes beyond one block", () => {
  expectPrincipal(blobs(Float64Array, 5000, 9, 3, 1));
  expectPrincipal(blobs(Float64Array, 270, 300, 3, 2));
});

test("whitening gives unit variances, and 0 along an axis without any", () => {
  const data = { data: Uint8Array.of(0, 9, 10, 9, 20, 9), rows: 3, cols: 2 };
  const { model, explained } = pca(data, { components: 2, whiten: true });
  expect(model).toMatchObject({ mean: Float32Array.of(10, 9), variances: Float32Array.of(100, 0) });
  expect(maxDifference(pcaProject(model, data).data, [-1, 0, 0, 0, 1, 0])).toBeLessThan(1e-6);
  expect(explained).toBe(1);
});

test.each([
  [() => pca([[1, 2]], { components: 2 }), /components is 2, which is more than the 1 vectors/],
  [() => pca([[1], [2]], { components: 2 }), /more than the 1 columns/],
  [() => pca([[1], [Number.NaN]], { components: 1 }), /data, row 1, column 0/],
  [
    () => pca({ data: new Uint8Array(2049 ** 2), rows: 2049, cols: 2049 }, { components: 1 }),
    /^LIMIT_EXCEEDED/,
  ],
  [() => pcaProject(pca([[1], [2]], { components: 1 }).model, [[Number.NaN]]), /data, row 0, column 0/],
])("bad call %# names the cause", (call, cause) => {
  expect(thrown(call)).toMatch(cause);
});

test("a saved model of format 1 opens whole, and damage is refused", () => {
  const file = readFileSync(new URL("format-1.vlm", import.meta.url));
  const model = {
    mean: Float64Array.of(1, 2),
    axes: { data: Float64Array.of(0.6, 0.8), rows: 1, cols: 2 },
    variances: Float64Array.of(3),
    whiten: true,
  };
  expect(decodePca(file)).toEqual(model);
  expect(file.equals(encodePca(model))).toBe(true);
  expectDamageRefused(file, decodePca, (each) => pcaProject(each, []));
});
