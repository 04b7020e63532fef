import { phow } from "@vl/dsift";
import { blobs, grayPhoto, maxDifference, relativeError, tileImage } from "@vl/fixtures";
import { fisher, gmm, gmmPosteriors } from "@vl/gmm";
import { kmeans, vlad } from "@vl/kmeans";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  nativeFisher,
  nativeFloatKmeans,
  nativeGmm,
  nativePhowPlane,
  nativePosteriors,
  nativeVlad,
} from "../src";

const SETS = fc.record({
  Type: fc.constantFrom(Float32Array, Float64Array),
  rows: fc.integer({ min: 150, max: 400 }),
  cols: fc.integer({ min: 1, max: 64 }),
  k: fc.integer({ min: 1, max: 12 }),
  seed: fc.nat(),
});
const dataOf = ({ Type, rows, cols, k, seed }) => blobs(Type, rows, cols, k, seed);
const within = ({ Type }, single, double) => (Type === Float32Array ? single : double);
// Encodings are returned as single floats.
const ENCODING_TOLERANCE = 7e-5;

test("k-means gives the same bits from the same seed", () => {
  const options = fc.record({
    k: fc.integer({ min: 1, max: 40 }),
    init: fc.constantFrom("kmeans++", "data"),
    metric: fc.constantFrom("l2", "l1"),
    repetitions: fc.constantFrom(1, 3),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(SETS, options, (set, chosen) => {
      const ours = kmeans(dataOf(set), chosen);
      const theirs = nativeFloatKmeans(dataOf(set), chosen);
      expect(ours.model.centers.data).toEqual(theirs.centers);
      expect(ours.assignments).toEqual(theirs.assignments);
      expect(ours.distortion).toBe(theirs.energy / set.rows);
    }),
  );
});

test("empty clusters take the same vectors", () => {
  const data = { data: Float32Array.from({ length: 60 }, (_, at) => at % 3), rows: 60, cols: 1 };
  const options = { k: 6, init: "data", maxIterations: 3, seed: 4 };
  expect(kmeans(data, options).model.centers.data).toEqual(nativeFloatKmeans(data, options).centers);
});

test("VLAD agrees under every flag", () => {
  fc.assert(
    fc.property(SETS, fc.nat(15), (set, flags) => {
      const data = dataOf(set);
      const { model, assignments } = kmeans(data, { k: set.k, maxIterations: 0 });
      const options = {
        normalizeComponents: !!(flags & 1),
        squareRoot: !!(flags & 2),
        normalize: !(flags & 4),
        normalizeMass: !!(flags & 8),
      };
      expect(
        relativeError(vlad(model, data, options), nativeVlad(model.centers, data, assignments, flags)),
      ).toBeLessThan(ENCODING_TOLERANCE);
    }),
  );
});

function expectSameMixture(set, options) {
  const ours = gmm(dataOf(set), options);
  const theirs = nativeGmm(dataOf(set), options);
  expect(Math.abs(ours.logLikelihood - theirs.logLikelihood)).toBeLessThan(
    within(set, 6e-6, 2e-14) * Math.max(set.rows * set.cols, Math.abs(theirs.logLikelihood)),
  );
  const parametersOf = ({ means, variances, priors }) => [...means.data, ...variances.data, ...priors];
  expect(maxDifference(parametersOf(ours.model), parametersOf(theirs.model))).toBeLessThan(
    within(set, 1e-4, 2e-13),
  );
}

test("a mixture from the random start agrees", () => {
  fc.assert(
    fc.property(SETS, (set) =>
      expectSameMixture(set, { k: set.k, init: "random", maxIterations: 4, seed: set.seed }),
    ),
    { numRuns: 40 },
  );
});

test("starved modes are revived alike", () => {
  const set = { Type: Float64Array, rows: 300, cols: 3, k: 6, seed: 2 };
  const init = gmm(dataOf(set), { k: 6, init: "random", maxIterations: 0 }).model;
  init.means.data.fill(50, 0, 6);
  expectSameMixture(set, { k: 6, init, maxIterations: 5 });
  expect(Math.min(...gmm(dataOf(set), { k: 6, init, maxIterations: 5 }).model.priors)).toBeGreaterThan(0.01);
});

test("posteriors and Fisher vectors agree", () => {
  fc.assert(
    fc.property(SETS, fc.nat(7), (set, flags) => {
      const { model } = gmm(dataOf(set), { k: set.k, init: "random", maxIterations: 0 });
      const data = dataOf(set);
      const options = { squareRoot: !!(flags & 1), normalize: !!(flags & 2), fast: !!(flags & 4) };
      expect(maxDifference(gmmPosteriors(model, data).data, nativePosteriors(model, data))).toBeLessThan(
        within(set, 3e-4, 4e-13),
      );
      expect(relativeError(fisher(model, data, options), nativeFisher(model, data, flags))).toBeLessThan(
        ENCODING_TOLERANCE,
      );
    }),
  );
});

test("PHOW agrees with VLFeat's filter and dense SIFT", async () => {
  const image = tileImage(await grayPhoto("camera.png"), 120, 90, 180, 90);
  const plane = { ...image, data: Float32Array.from(image.data, (value) => value / 255) };
  const { frames, descriptors } = phow(image, { sizes: [4, 7], step: 3, contrastThreshold: 0 });
  const parts = [nativePhowPlane(plane, 4, 4, 3), nativePhowPlane(plane, 7, 0, 3)];
  const centresIn = (values) => [...values].filter((_, at) => at % 4 < 2);
  expect(centresIn(frames.data)).toEqual(parts.flatMap(({ keypoints }) => centresIn(keypoints)));
  const bytes = parts.flatMap((part) =>
    Array.from(part.descriptors, (value) => Math.min(255, Math.floor(512 * value))),
  );
  expect(maxDifference(descriptors.data, bytes)).toBeLessThanOrEqual(1);
});
