import { pairwiseDistances, pairwiseKernels } from "@vl/core/math";
import { randomBytes, rowsOf, runProgram } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";

const TERMS = {
  "squared-l2": (u, v) => (u - v) * (u - v),
  l1: (u, v) => Math.abs(u - v),
  chi2: (u, v) => (u + v === 0 ? 0 : ((u - v) * (u - v)) / (u + v)),
  dot: (u, v) => u * v,
};

test("large sets get the very sums of a plain loop", () => {
  const sizes = fc.oneof(
    fc.tuple(
      fc.integer({ min: 9, max: 70 }),
      fc.integer({ min: 20, max: 40 }),
      fc.integer({ min: 23, max: 131 }),
    ),
    fc.constantFrom([3, 2051, 1], [1, 60, 5001]),
  );
  const types = fc.constantFrom(
    [Uint8Array, 51],
    [Uint32Array, 8e8],
    [Float32Array, -0.1],
    [Float64Array, 0.1],
    [Float32Array, 51],
    [Float64Array, 52],
  );
  const property = fc.property(
    sizes,
    types,
    fc.boolean(),
    fc.nat(),
    ([rowsA, rowsB, cols], [Type, unit], isWeighted, seed) => {
      const [a, b] = [rowsA, rowsB].map((rows, i) => ({
        data: Type.from(randomBytes(rows * cols, seed + i, 6), (value) => value * unit),
        rows,
        cols,
      }));
      const others = rowsOf(b);
      for (const [metric, term] of Object.entries(TERMS)) {
        const weights =
          isWeighted && metric !== "dot"
            ? Array.from({ length: cols }, (_, col) => 1 / (col + 3))
            : undefined;
        const sumOf = (x, y) => x.reduce((sum, u, col) => sum + (weights?.[col] ?? 1) * term(u, y[col]), 0);
        const { data } =
          metric === "dot" ? pairwiseKernels(a, b) : pairwiseDistances(a, b, { metric, weights });
        expect(data).toEqual(Float64Array.from(rowsOf(a).flatMap((x) => others.map((y) => sumOf(x, y)))));
      }
    },
  );
  fc.assert(property, { numRuns: 45 });
});

test("a host without WebAssembly gets them too", () => {
  const program = `delete globalThis.WebAssembly;
    const { pairwiseDistances } = await import("@vl/core/math");
    console.log(pairwiseDistances(Array.from({ length: 100 }, (_, row) => [row])).data[99]);`;
  expect(runProgram(new URL("..", import.meta.url), program).trim()).toBe("9801");
});

test.each([255, 256, 0.5, -1])(
  "floats that are bytes but for a last value of %d are summed exactly",
  (last) => {
    const a = { data: new Float32Array(70 * 3), rows: 70, cols: 3 };
    const b = { ...a, data: a.data.with(-1, last) };
    expect([pairwiseDistances(a, b).data[69], pairwiseDistances(b, a).data.at(-2)]).toEqual([
      last ** 2,
      last ** 2,
    ]);
  },
);
