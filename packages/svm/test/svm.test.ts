import { readFileSync } from "node:fs";
import { Random } from "@vl/core";
import {
  expectDamageRefused,
  maxDifference,
  randomVectors,
  rowsOf,
  svmObjective,
  thrown,
} from "@vl/fixtures";
import { decodeSvm, encodeSvm, kernelMap, svm, svmAsync, svmPredict, svmScores } from "@vl/svm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { blobs, LOSSES, mapInput, maps, problems } from "./oracle-cases";
import recorded from "./recorded.json";

const planeOf = ({ weights: { data, cols }, biases }, row = 0) => ({
  weights: data.subarray(row * cols, (row + 1) * cols),
  bias: biases[row],
});

describe("svm", () => {
  test.each(Object.keys(problems))("reaches VLFeat's objective: %s", (name) => {
    const { matrix, labels, options } = problems[name];
    const { objectives, converged } = svm(matrix, labels, options);
    expect(converged).toBe(true);
    expect(Math.abs(objectives[0] / recorded[name] - 1)).toBeLessThan(0.006);
  });

  test("reports the true objective, and no nudge of the weights lowers it", () => {
    const shapes = fc.tuple(fc.integer({ min: 2, max: 60 }), fc.integer({ min: 1, max: 70 }), fc.nat());
    const property = fc.property(
      shapes,
      fc.constantFrom(1, 0.1),
      fc.constantFrom(...LOSSES),
      fc.constantFrom(0, 1, 2),
      (shape, filled, loss, biasMultiplier) => {
        const { matrix, labels, signs } = blobs(...shape, { filled });
        const random = new Random(shape[2]);
        const problem = {
          loss,
          biasMultiplier,
          lambda: 0.02,
          weights: labels.map((_, row) => (row % 5 === 4 ? 0 : 0.1 + 3 * random.real3())),
        };
        const { model, objectives, converged } = svm(matrix, labels, {
          ...problem,
          tolerance: 1e-4,
          maxEpochs: 1e5,
        });
        const plane = planeOf(model);
        expect(converged).toBe(true);
        expect(svmObjective(matrix, signs, plane, problem) / objectives[0]).toBeCloseTo(1, 4);
        const nudged = {
          ...plane,
          weights: plane.weights.map((weight) => weight + 0.02 * (random.real3() - 0.5)),
        };
        expect(svmObjective(matrix, signs, nudged, problem)).toBeGreaterThan(objectives[0] * (1 - 2e-4));
      },
    );
    fc.assert(property);
  });

  test("two points give the known answer, positive for the larger label", () => {
    const { model } = svm([[2], [-2]], [-7, 30], { lambda: 0.01, tolerance: 1e-6 });
    expect([...model.classes]).toEqual([-7, 30]);
    expect(model.weights.data[0]).toBeCloseTo(-0.5, 3);
    expect([...svmPredict(model, [[1], [-1]])]).toEqual([-7, 30]);
  });

  test.each([1, 0.05])("bytes train as their floats do, with %d filled", (filled) => {
    const bytes = randomVectors(40, 101, 1);
    bytes.data = bytes.data.map((value) => (value < 256 * filled ? value : 0));
    const labels = Array.from({ length: 40 }, (_, row) => row % 3);
    for (const Type of [Float32Array, Float64Array])
      expect(svm({ ...bytes, data: Type.from(bytes.data) }, labels, { lambda: 100 })).toEqual(
        svm(bytes, labels, { lambda: 100 }),
      );
  });

  test("each of many classes is trained against the rest, on any number of threads", async () => {
    const { matrix, labels } = blobs(400, 30, 3, { classes: 20, spread: 0.5 });
    const options = { lambda: 1e-4, seed: 5 };
    const progress = [];
    const result = svm(matrix, labels, { ...options, onProgress: (each) => progress.push(each) });
    expect(planeOf(result.model, 17)).toEqual(
      planeOf(
        svm(
          matrix,
          labels.map((label) => +(label === 17)),
          options,
        ).model,
      ),
    );
    expect([...svmPredict(result.model, matrix)]).toEqual(labels);
    expect(progress.map(({ done }) => done)).toEqual(progress.map(({ done }) => done).sort((a, b) => a - b));
    expect(progress.at(-1).done).toBe(progress[0].total);
    for (const threads of [1, 3])
      expect(await svmAsync(matrix, labels, { ...options, threads })).toEqual(result);
  });

  test("says when it ran out of epochs, and takes rows of zeros", () => {
    const { matrix, labels } = blobs(200, 5, 4);
    expect(svm(matrix, labels, { lambda: 1e-7, maxEpochs: 2 }).converged).toBe(false);
    for (const loss of LOSSES)
      expect(svm([[0], [0]], [0, 1], { loss, biasMultiplier: 0 }).model.weights.data[0]).toBe(0);
  });

  test.each([
    [[[1], [2]], [3, 3], {}, /two classes or more, but all 2 rows have the label 3/],
    [[], [], {}, /there are no rows/],
    [[[1], [2]], [0, 1, 1], {}, /labels.length must be 2, one for each row/],
    [[[1], [2]], [0, 0.5], {}, /labels\[1\] must be a whole number/],
    [
      [
        [1, 2],
        [3, Number.NaN],
      ],
      [0, 1],
      {},
      /data, row 1, column 1, must be finite/,
    ],
    [[[1], [1e20]], [0, 1], {}, /data, row 1, column 0/],
    [[[1], [2]], [0, 1], { weights: [1, -1] }, /weights\[1\]/],
    [[[1], [2]], [0, 1], { weights: [0, 0] }, /not all be 0/],
    [[[1], [2]], [0, 1], { lambda: 0 }, /lambda/],
  ])("refuses %j with %j and %j", (data, labels, options, message) => {
    expect(thrown(() => svm(data, labels, options))).toMatch(message);
  });
});

describe("a model", () => {
  const { matrix, labels } = blobs(3000, 19, 6, { classes: 3 });
  const { model } = svm(matrix, labels);

  test("scores rows by their dot products", () => {
    const wanted = rowsOf(matrix).flatMap((row) =>
      rowsOf(model.weights).map((weights, at) =>
        row.reduce((sum, value, col) => sum + value * weights[col], model.biases[at]),
      ),
    );
    expect(maxDifference(svmScores(model, matrix).data, wanted)).toBeLessThan(1e-5);
    expect(svmPredict(model, [])).toHaveLength(0);
    expect(thrown(() => svmScores(model, [[1, 2]]))).toMatch(/data.cols must be 19/);
    expect(thrown(() => svmPredict(model, [Array(19).fill(Number.NaN)]))).toMatch(/row 0, column 0/);
  });

  test("survives saving, and damage is refused", () => {
    expect(decodeSvm(encodeSvm(model))).toEqual(model);
    expectDamageRefused(encodeSvm(model), decodeSvm, encodeSvm);
  });

  test("of format 1 still opens", () => {
    const old = decodeSvm(readFileSync(new URL("format-1.vlm", import.meta.url)));
    expect([
      ...svmPredict(old, [
        [2, 0],
        [0, 2],
        [-2, -2],
      ]),
    ]).toEqual([-1, 4, 9]);
  });
});

describe("kernelMap", () => {
  test.each(Object.keys(maps))("agrees with VLFeat: %s", (name) => {
    const { data, cols } = kernelMap(
      mapInput.map((value) => [value]),
      maps[name],
    );
    for (const [at, value] of data.entries())
      expect(Math.abs(value - recorded[name][at])).toBeLessThanOrEqual(
        2e-4 * Math.sqrt(Math.abs(mapInput[Math.floor(at / cols)])),
      );
  });

  test("follows its formula over the range of floats, and across bands", () => {
    const values = Float32Array.from({ length: 20001 }, (_, at) => 10 ** (at / 500 - 30));
    const step = (2 * Math.PI) / 9.51;
    const gain = Math.sqrt((2 * step) / Math.cosh(Math.PI * step));
    const { data } = kernelMap({ data: values, rows: 3, cols: 6667 }, { kernel: "chi2" });
    const wanted = [...values].flatMap((x) => [
      Math.sqrt(step),
      gain * Math.cos(step * Math.log(x)),
      gain * Math.sin(step * Math.log(x)),
    ]);
    expect(
      maxDifference(
        data.map((value, at) => value / Math.sqrt(values[Math.floor(at / 3)])),
        wanted,
      ),
    ).toBeLessThan(1e-5);
  });

  test("Hellinger's map is the signed root, and bad input is refused", () => {
    expect(kernelMap([[4, 0, -9]], { kernel: "hellinger" })).toEqual({
      data: Float32Array.of(2, 0, -3),
      rows: 1,
      cols: 3,
    });
    expect(thrown(() => kernelMap([[1, Infinity]], { kernel: "l1" }))).toMatch(/row 0, column 1/);
    expect(thrown(() => kernelMap([[1]], { kernel: "rbf" }))).toMatch(/kernel must be "chi2"/);
  });
});

test("labels may be names, which a saved model keeps with its columns' names", () => {
  const points = [
    [1, 0],
    [0, 1],
    [-1, -1],
  ];
  const { model } = svm(points, ["nüt", "bolt", "washer"]);
  const named = { ...model, columnNames: ["length", "mass"] };
  const saved = readFileSync(new URL("format-2.vlm", import.meta.url));
  for (const opened of [decodeSvm(encodeSvm(named)), decodeSvm(saved)]) {
    expect(Array.from(svmPredict(opened, points), (label) => opened.names[label])).toEqual([
      "nüt",
      "bolt",
      "washer",
    ]);
    expect(opened.columnNames).toEqual(named.columnNames);
  }
  expect(thrown(() => encodeSvm({ ...model, names: ["a"] }))).toMatch(/a string for each class/);
});
