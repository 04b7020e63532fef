import { Heap } from "@vl/core/heap";
import { inverseRodrigues, pairwiseDistances, rodrigues, vectorDistance, vectorKernel } from "@vl/core/math";
import { maxDifference, rowsOf, thrown } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";

const [a, b] = [
  [1, 0, 4],
  [1, 0, 0],
];

test.each([
  ["l1", "l1", 4, 1],
  ["squared-l2", "l2", 16, 1],
  ["chi2", "chi2", 4, 1],
  ["hellinger", "hellinger", 4, 1],
  ["jensen-shannon", "jensen-shannon", 4, 1],
])("%s is the distance that its kernel induces", (metric, kernel, distance, similarity) => {
  expect([vectorDistance(a, b, { metric }), vectorKernel(a, b, { kernel })]).toEqual([distance, similarity]);
  const [u, v] = [
    [0.2, 3],
    [5, 0.7],
  ];
  const k = (x, y) => vectorKernel(x, y, { kernel });
  expect(vectorDistance(u, v, { metric })).toBeCloseTo(k(u, u) + k(v, v) - 2 * k(u, v), 12);
});

test("weights, all pairs and bad vectors", () => {
  expect(vectorDistance(a, b, { weights: [9, 9, 0.5] })).toBe(8);
  expect(rowsOf(pairwiseDistances([[0], [1]], [[1], [2], [4]]))).toEqual([
    [1, 4, 16],
    [0, 1, 9],
  ]);
  expect(thrown(() => vectorDistance([1], [1, 2]))).toMatch(/length of b must be 1/);
  expect(thrown(() => vectorKernel([-1], [1], { kernel: "hellinger" }))).toMatch(
    /not negative for hellinger/,
  );
});

test("a rotation vector survives the round trip, and the derivatives are those of the functions", () => {
  expect(
    maxDifference(rodrigues([0, 0, Math.PI / 2]).rotation.data, [0, -1, 0, 1, 0, 0, 0, 0, 1]),
  ).toBeLessThan(1e-15);
  const component = fc.integer({ min: -170, max: 170 }).map((hundredths) => hundredths / 100);
  const property = fc.property(fc.tuple(component, component, component), (vector) => {
    const { rotation, derivative } = rodrigues(vector);
    const inverse = inverseRodrigues(rotation);
    expect(maxDifference(inverse.vector, vector)).toBeLessThan(1e-11);
    for (let k = 0; k < 3; k++) {
      const [up, down] = [1e-5, -1e-5].map(
        (step) => rodrigues(vector.with(k, vector[k] + step)).rotation.data,
      );
      const slopes = rowsOf(derivative).map((row) => row[k]);
      expect(
        maxDifference(
          slopes,
          up.map((value, i) => (value - down[i]) / 2e-5),
        ),
      ).toBeLessThan(1e-8);
      const back = rowsOf(inverse.derivative).map((row) =>
        row.reduce((sum, value, i) => sum + value * slopes[i], 0),
      );
      expect(maxDifference(back, [0, 0, 0].with(k, 1))).toBeLessThan(1e-9);
    }
  });
  fc.assert(property, { examples: [[[0, 0, 0]]] });
});

test("a rounded identity and half turns with a zero component have an inverse", () => {
  expect([
    ...inverseRodrigues([
      [1 + 1e-15, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]).vector,
  ]).toEqual([0, 0, 0]);
  for (let step = 0; step < 100; step++) {
    const { rotation } = rodrigues([Math.PI * Math.cos(step), 0, Math.PI * Math.sin(step)]);
    const { vector, derivative } = inverseRodrigues(rotation);
    expect(maxDifference(rodrigues(vector).rotation.data, rotation.data)).toBeLessThan(1e-7);
    expect(derivative.data.every(Number.isNaN)).toBe(true);
  }
});

test("the heap sorts, through replacements", () => {
  const property = fc.property(
    fc.array(fc.nat(20), { minLength: 1, size: "medium" }),
    fc.nat(),
    fc.nat(20),
    (items, slot, item) => {
      const heap = new Heap();
      for (const each of items) heap.push(each);
      const wanted = heap
        .toArray()
        .with(slot % items.length, item)
        .sort((x, y) => x - y);
      heap.replace(slot % items.length, item);
      expect([heap.peek(), ...items.map(() => heap.pop()), heap.pop(), heap.size]).toEqual([
        wanted[0],
        ...wanted,
        undefined,
        0,
      ]);
    },
  );
  fc.assert(property);
});

test("of equal children the right one rises, and an equal item stays put", () => {
  const heap = new Heap((x, y) => x[0] - y[0]);
  for (const item of ["1a", "2b", "2c", "3d"]) heap.push(item);
  heap.pop();
  heap.push("2e");
  expect(heap.toArray()).toEqual(["2c", "2b", "3d", "2e"]);
});
