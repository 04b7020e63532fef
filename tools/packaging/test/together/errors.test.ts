// Whatever a library is given, only a VlError leaves it.

import { aib, aibCut, aibHistogram, aibTable, decodeAib, encodeAib } from "@vl/aib";
import { toGray, VlError } from "@vl/core";
import {
  convolveColumns,
  distanceTransform,
  gradient,
  integralImage,
  polarGradient,
  resize,
  smooth,
} from "@vl/core/image";
import { pairwiseDistances, rodrigues, vectorDistance } from "@vl/core/math";
import { decodePgm, encodePgm } from "@vl/core/pgm";
import { covdet, covdetPatches } from "@vl/covdet";
import { dsift, phow } from "@vl/dsift";
import { noiseImage, randomVectors, thrown } from "@vl/fixtures";
import { fitFundamental, fitHomography, solveTransform, transformPoints, warpImage } from "@vl/geometry";
import { fisher, gmm, gmmPosteriors } from "@vl/gmm";
import {
  decodeHikmeans,
  encodeHikmeans,
  hikmeans,
  hikmeansAssign,
  hikmeansNode,
  hikmeansWords,
} from "@vl/hikmeans";
import {
  decodeHogDetector,
  encodeHogDetector,
  flipHog,
  hog,
  hogDetect,
  hogFromPolar,
  hogWindows,
  renderHog,
} from "@vl/hog";
import { decodeIkmeans, encodeIkmeans, ikmeans, ikmeansAssign } from "@vl/ikmeans";
import {
  alignImages,
  decodeCollection,
  encodeCollection,
  evaluateDetector,
  groupPhotos,
  photoCollection,
  searchPhotos,
  trainDetector,
} from "@vl/jobs";
import { decodeKdforest, encodeKdforest, kdforest, kdforestQuery } from "@vl/kdtree";
import { kmeans, vlad } from "@vl/kmeans";
import { lbp } from "@vl/lbp";
import { liop } from "@vl/liop";
import { mser, regionEllipse, regionLabels, regionPixels } from "@vl/mser";
import { pca, pcaProject } from "@vl/pca";
import { quickshift, quickshiftEdges, quickshiftLabels, quickshiftMean, superpixels } from "@vl/quickshift";
import {
  decodeSearchIndex,
  encodeSearchIndex,
  mergeSearchIndexes,
  search,
  searchIndex,
  visualWords,
} from "@vl/search";
import { describeRegions, describeSift, matchDescriptors, sift } from "@vl/sift";
import { describeSegments, meanImage, segmentImage, segmentOutlines, slic } from "@vl/slic";
import { decodeSvm, encodeSvm, kernelMap, svm, svmPredict, svmScores } from "@vl/svm";
import { expect, test } from "vitest";

const image = noiseImage(24, 20, 1);
const vectors = randomVectors(40, 8, 1);
const table = { data: Uint32Array.from(vectors.data), rows: 40, cols: 8 };
const flat = ikmeans(vectors, { k: 3 }).model;
const tree = hikmeans(vectors, { k: 2, depth: 2 });
const forest = kdforest(vectors);
const links = quickshift(image, { kernelSize: 1 });
const [region] = mser(image).regions;
const points = { data: Float64Array.from(vectors.data), rows: 160, cols: 2 };
const matrix = solveTransform(points, points);
const frames = {
  data: Float64Array.from(vectors.data.subarray(0, 160), (value) => value + 1),
  rows: 40,
  cols: 4,
};
const words = { id: "a", words: Uint32Array.from(vectors.data.subarray(0, 40)), frames };
const index = searchIndex([words, { id: "b", words: Uint32Array.of(1), frames: [[1, 1, 1, 0]] }]);
const labels = Array.from(vectors.data.subarray(0, 40), (value) => value % 2);
const classifier = svm(vectors, labels, { maxEpochs: 2 }).model;
const example = { image: noiseImage(64, 48, 1), boxes: [{ x: 2, y: 2, width: 16, height: 16 }] };
const { detector } = trainDetector([example]);
const collection = photoCollection([{ id: "a", image }]);
const mixture = gmm(vectors, { k: 2 }).model;
const CALLS = [
  [toGray, image],
  [smooth, image, 1],
  [convolveColumns, image, [1, 2], { step: 1 }],
  [distanceTransform, image, { weight: 1 }],
  [gradient, image],
  [integralImage, image],
  [vectorDistance, Float64Array.of(1), Float64Array.of(2), { weights: Float64Array.of(1) }],
  [pairwiseDistances, [[1]], [[2]]],
  [rodrigues, [1, 2, 3]],
  [encodePgm, image],
  [decodePgm, encodePgm(image).buffer],
  [mser, image, { delta: 1 }],
  [regionPixels, image, region],
  [regionEllipse, region],
  [hog, image, { cellSize: 4 }],
  [hogFromPolar, polarGradient(image)],
  [flipHog, hog(image)],
  [renderHog, hog(image)],
  [sift, image, { levels: 2 }],
  [describeSift, image, sift(image)],
  [matchDescriptors, vectors, vectors],
  [dsift, image, { step: 4 }],
  [ikmeans, vectors, { k: 3, init: flat.centers }],
  [ikmeansAssign, flat, vectors],
  [decodeIkmeans, encodeIkmeans(flat).buffer],
  [hikmeans, vectors, { k: 2, depth: 2 }],
  [hikmeansAssign, tree.model, vectors],
  [hikmeansNode, tree.model, [0]],
  [hikmeansWords, tree.model, tree.paths],
  [decodeHikmeans, encodeHikmeans(tree.model)],
  [aib, table],
  [aibTable, [0, 1], [1, 0], { rows: 2, cols: 2 }],
  [aibCut, aib(table), 2],
  [aibHistogram, aib(table), [1]],
  [decodeAib, encodeAib(aib(table))],
  [kdforest, vectors, { trees: 2 }],
  [kdforestQuery, forest, vectors, { k: 2 }],
  [encodeKdforest, forest],
  [decodeKdforest, encodeKdforest(forest)],
  [quickshift, image, { kernelSize: 1 }],
  [quickshiftLabels, links],
  [quickshiftMean, image, quickshiftLabels(links)],
  [quickshiftEdges, links, { levels: [1] }],
  [superpixels, image],
  [slic, image, { regionSize: 5, regularizer: 1 }],
  [segmentImage, image, { count: 5, compactness: 1 }],
  [describeSegments, image, segmentImage(image)],
  [meanImage, image, segmentImage(image)],
  [segmentOutlines, image, segmentImage(image)],
  [
    covdet,
    image,
    { firstOctave: 0, affine: true, frames: { ...frames, data: frames.data.slice(0, 16), rows: 4 } },
  ],
  [covdetPatches, image, frames, { resolution: 2, extent: 1 }],
  [lbp, image, { cellSize: 4 }],
  [liop, { data: new Float32Array(225), rows: 1, cols: 225 }, { bins: 2, radius: 2 }],
  [resize, image, { width: 9 }],
  [regionLabels, image, [region]],
  [describeRegions, image, [region], { extent: 2 }],
  [fitHomography, points, points, { pairs: [[0, 0]], threshold: 1 }],
  [fitFundamental, points, points],
  [solveTransform, points, points, "affine"],
  [transformPoints, matrix, points],
  [warpImage, image, matrix, { width: 4, height: 4, fill: [1] }],
  [alignImages, image, image, { maxSide: 40 }],
  [searchIndex, [words]],
  [search, index, words, { limit: 2 }],
  [mergeSearchIndexes, [index], { without: ["a"] }],
  [visualWords, tree.model, { descriptors: vectors, frames }],
  [encodeSearchIndex, index],
  [decodeSearchIndex, encodeSearchIndex(index)],
  [svm, vectors, Int32Array.from(labels), { maxEpochs: 2, weights: new Float64Array(40).fill(1) }],
  [svmScores, classifier, vectors],
  [svmPredict, classifier, vectors],
  [kernelMap, vectors, { kernel: "chi2" }],
  [encodeSvm, classifier],
  [decodeSvm, encodeSvm(classifier)],
  [kmeans, vectors, { k: 3, init: flat.centers, metric: "l1" }],
  [vlad, kmeans(vectors, { k: 3 }).model, vectors, { squareRoot: true }],
  [gmm, vectors, { k: 2, init: mixture, maxIterations: 2, varianceFloor: 1 }],
  [gmmPosteriors, mixture, vectors],
  [fisher, mixture, vectors, { fast: true }],
  [pca, vectors, { components: 2, whiten: true }],
  [pcaProject, pca(vectors, { components: 2 }).model, vectors],
  [phow, image, { sizes: [3], step: 4, color: "hsv" }],
  [hogDetect, image, detector, { threshold: -1 }],
  [hogWindows, image, detector, example.boxes],
  [encodeHogDetector, detector],
  [decodeHogDetector, encodeHogDetector(detector)],
  [photoCollection, [{ id: "a", image }]],
  [searchPhotos, collection, image],
  [groupPhotos, collection],
  [encodeCollection, collection],
  [decodeCollection, encodeCollection(collection)],
  [trainDetector, [example], { mirror: false, cellSize: 8 }],
  [evaluateDetector, detector, [example]],
];
// These take no model, and so have nothing to remember.
const LONG_JOBS = [alignImages, trainDetector];

function detached(value) {
  const copy = structuredClone(value);
  structuredClone(0, { transfer: [copy.buffer ?? copy] });
  return copy;
}

const JUNK = [
  undefined,
  null,
  -1,
  0,
  0.5,
  7,
  Number.NaN,
  "text",
  1n,
  Symbol("junk"),
  {},
  [],
  [null],
  [[]],
  new Float32Array(3),
];

/** The path of each place in the arguments, with the wrong values to put there. */
function* spoilers(value, path = []) {
  const isBytes = ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
  if (path.length > 0) yield [path, isBytes ? [...JUNK, detached(value)] : JUNK];
  if (isBytes || typeof value !== "object") return;
  for (const name of Object.keys(value)) yield* spoilers(value[name], [...path, name]);
}

test.each(CALLS.map(([call, ...args]) => [call.name, call, args]))("%s", (_, call, args) => {
  const escaped = [];
  for (const [path, values] of spoilers(args)) {
    for (const value of values) {
      // Spoiled after a first call, which a library may remember.
      const own = args.map((arg) => structuredClone(arg));
      if (!LONG_JOBS.includes(call)) call(...own);
      path.slice(0, -1).reduce((part, name) => part[name], own)[path.at(-1)] = value;
      try {
        call(...own);
      } catch (error) {
        if (!(error instanceof VlError)) escaped.push(`${path.join(".")}: ${error}`);
      }
    }
  }
  expect([...new Set(escaped)]).toEqual([]);
});

test("data that a callback takes away is named, and a callback's own error passes", () => {
  const data = randomVectors(400, 8, 1);
  const takeAway = () => data.data.length > 0 && structuredClone(0, { transfer: [data.data.buffer] });
  expect(thrown(() => hikmeans(data, { k: 2, depth: 3, onProgress: takeAway }))).toMatch(
    /^INVALID_INPUT.*transferred/,
  );
  expect(() => hikmeans(vectors, { k: 2, depth: 2, onProgress: () => null.field })).toThrow(TypeError);
});

test("a model whose fields get new values is used as it now is", () => {
  const many = randomVectors(3000, 8, 2);
  const [grown, other] = [structuredClone(tree.model), hikmeans(many, { k: 5, depth: 4 }).model];
  hikmeansAssign(grown, vectors);
  expect(hikmeansAssign(Object.assign(grown, other), vectors)).toEqual(hikmeansAssign(other, vectors));
  const [wider, larger] = [structuredClone(forest), kdforest(many, { trees: 2 })];
  kdforestQuery(wider, vectors);
  expect(kdforestQuery(Object.assign(wider, larger), vectors)).toEqual(kdforestQuery(larger, vectors));
});
