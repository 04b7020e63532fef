import { svmObjective } from "@vl/fixtures";
import { kernelMap, svm } from "@vl/svm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { blobs, LOSSES, mapInput, maps, problems } from "../../../packages/svm/test/oracle-cases";
import { nativeKernelMap, nativeSvm } from "../src";
import { expectRecording, mapValues, rounded } from "./record";

/** The objectives at the hyperplanes of scikit-learn's liblinear, with C = 1 / (λ n) and a tolerance of 1e-6. */
const LIBLINEAR = {
  "hinge, dense": 0.27569,
  "hinge, sparse": 0.11655,
  "squared-hinge, dense": 0.24095,
  "squared-hinge, sparse": 0.095627,
  "logistic, dense": 0.36367,
  "logistic, sparse": 0.36865,
};

const nativeObjective = ({ matrix, signs, options }) =>
  svmObjective(matrix, signs, nativeSvm(matrix, signs, options, 1e-5), options);

test("the recording is what VLFeat gives", () =>
  expectRecording("svm", {
    ...mapValues(problems, (problem) => Number(nativeObjective(problem).toPrecision(4))),
    ...mapValues(maps, (options) => rounded(nativeKernelMap(mapInput, options))),
  }));

test("the objective is within 1 % of VLFeat's", () => {
  const shapes = fc.tuple(fc.integer({ min: 20, max: 300 }), fc.integer({ min: 1, max: 100 }), fc.nat());
  const settings = fc.record({
    loss: fc.constantFrom(...LOSSES),
    lambda: fc.constantFrom(0.1, 0.01, 0.001),
    biasMultiplier: fc.constantFrom(1, 2),
  });
  const property = fc.property(shapes, fc.constantFrom(1, 0.1), settings, (shape, filled, options) => {
    const problem = { ...blobs(...shape, { filled }), options: { ...options } };
    const [objective] = svm(problem.matrix, problem.labels, problem.options).objectives;
    expect(Math.abs(objective / nativeObjective(problem) - 1)).toBeLessThan(0.01);
  });
  fc.assert(property, { numRuns: 60 });
});

test.each(Object.keys(problems))("the objective is within 1 %% of liblinear's: %s", (name) => {
  const { matrix, labels, options } = problems[name];
  expect(Math.abs(svm(matrix, labels, options).objectives[0] / LIBLINEAR[name] - 1)).toBeLessThan(0.01);
});

test("kernelMap agrees with VLFeat's interpolated tables", () => {
  const settings = fc.record({
    kernel: fc.constantFrom("chi2", "l1", "jensen-shannon"),
    order: fc.integer({ min: 1, max: 4 }),
  });
  const property = fc.property(
    settings,
    fc.integer({ min: -5000, max: 2000 }),
    fc.constantFrom(1, -1),
    (options, power, sign) => {
      const value = Math.fround(sign * 10 ** (power / 1000));
      const theirs = nativeKernelMap([value], options);
      for (const [at, ours] of kernelMap([[value]], { ...options }).data.entries())
        expect(Math.abs(ours - theirs[at]) / Math.sqrt(Math.abs(value))).toBeLessThan(2e-4);
    },
  );
  fc.assert(property, { numRuns: 300 });
});
