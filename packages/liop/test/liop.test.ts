import { Random } from "@vl/core";
import { maxDifference, randomBytes, thrown } from "@vl/fixtures";
import { liop } from "@vl/liop";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });
const factorial = (count) => (count < 2 ? 1 : count * factorial(count - 1));

/** The indices of `values` in the order of a quicksort with Lomuto's partition and the middle pivot. */
function quicksorted(values) {
  const order = [...values.keys()];
  const exchange = (a, b) => ([order[a], order[b]] = [order[b], order[a]]);
  const sort = (first, last) => {
    if (first >= last) return;
    exchange((first + last) >> 1, last);
    const pivot = values[order[last]];
    let low = first;
    for (let at = first; at <= last; at++) if (values[order[at]] <= pivot) exchange(at, low++);
    sort(first, low - 2);
    sort(low, last);
  };
  sort(0, order.length - 1);
  return order;
}

function referenceLiop(patch, side, { neighbours, bins, radius, threshold }) {
  const centre = side >> 1;
  const at = (x, y) => (Math.min(x, y) < 0 || Math.max(x, y) >= side ? 0 : patch[y * side + x]);
  const mixed = (a, b, weight) => (1 - weight) * a + weight * b;
  const sample = (x, y) => {
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const row = (index) => mixed(at(left, index), at(left + 1, index), x - left);
    return Math.fround(mixed(row(top), row(top + 1), y - top));
  };
  const support = [...patch.keys()]
    .map((index) => ({
      x: (index % side) - centre,
      y: Math.floor(index / side) - centre,
      value: patch[index],
    }))
    .filter(({ x, y }) => x * x + y * y <= (centre - radius + 0.6) ** 2);
  const histogram = new Float64Array(bins * factorial(neighbours));
  for (const [position, index] of quicksorted(support.map(({ value }) => value)).entries()) {
    const { x, y } = support[index];
    const angles = Array.from(
      { length: neighbours },
      (_, k) => Math.atan2(y, x) + ((2 * Math.PI) / neighbours) * k,
    );
    const values = angles.map((angle) =>
      sample(x + radius * Math.cos(angle) + centre, y + radius * Math.sin(angle) + centre),
    );
    const order = quicksorted(values);
    const rank = order.reduce(
      (sum, k, i) => sum + order.slice(i).filter((other) => other < k).length * factorial(neighbours - 1 - i),
      0,
    );
    const weight = values.flatMap((a) => values.filter((b) => a - b > threshold)).length;
    const bin = Math.min(bins - 1, Math.floor(position / Math.floor(support.length / bins)));
    histogram[bin * factorial(neighbours) + rank] += weight;
  }
  const length = Math.max(1e-12, Math.hypot(...histogram));
  return histogram.map((sum) => sum / length);
}

test.each(Object.keys(cases))("%s: gives VLFeat's descriptor", (name) => {
  expect(maxDifference(liop(...cases[name]).data, recorded[name])).toBeLessThan(1e-6);
});

test("follows the definition, with many ties and an odd number of patches", () => {
  const options = fc.record({
    neighbours: between(2, 6),
    bins: between(1, 5),
    radius: between(1, 3),
    threshold: between(0, 2),
  });
  fc.assert(
    fc.property(options, between(4, 7), between(2, 9), fc.nat(), (chosen, centre, levels, seed) => {
      const side = 2 * centre + 1;
      const patches = [seed, seed + 1, seed + 2].map((each) => randomBytes(side * side, each, levels));
      const wanted = patches.flatMap((patch) => [...referenceLiop(patch, side, chosen)]);
      expect(maxDifference(liop(patches, { ...chosen }).data, wanted)).toBeLessThan(1e-6);
    }),
    { numRuns: 40 },
  );
});

test("a quarter turn and a change of brightness leave it nearly the same", () => {
  const random = new Random(1);
  const patch = Float32Array.from({ length: 1681 }, () => random.real2());
  const turned = patch.map((_, at) => patch[(at % 41) * 41 + 40 - Math.floor(at / 41)]);
  const { data } = liop([patch, turned, patch.map((value) => 3 * value + 1)]);
  // Only the middle pixel has no direction of its own.
  expect(maxDifference(data.subarray(0, 144), data.subarray(144, 288))).toBeLessThan(0.03);
  expect(maxDifference(data.subarray(0, 144), data.subarray(288))).toBeLessThan(1e-6);
});

test("a large flat patch gives zeros, and no patches give no rows", () => {
  expect(liop([new Float32Array(601 * 601).fill(0.5)]).data.some(Boolean)).toBe(false);
  expect(liop([])).toMatchObject({ rows: 0, cols: 144 });
});

test("refuses patches and options that have no descriptor", () => {
  const patch = new Float32Array(225);
  expect(thrown(() => liop([new Float32Array(1600)]))).toMatch(
    /patches.cols must be the square of an odd side/,
  );
  expect(thrown(() => liop([patch], { radius: 8 }))).toMatch(/radius must be at most 7/);
  expect(thrown(() => liop([patch], { bins: 10 }))).toMatch(/bins must be at most 9/);
  expect(thrown(() => liop([patch], { neighbours: 9 }))).toMatch(/neighbours/);
  expect(thrown(() => liop([patch, patch, patch.with(3, Number.NaN)]))).toMatch(/row 2, column 3/);
});
