import assert from "node:assert/strict";
import type { Image, Matrix } from "@vl/core";
import { resize } from "@vl/core/image";
import { dsiftFloat } from "@vl/dsift";
import { grayPhoto, PHOTO_NAMES, photo, relativeError, tileImage } from "@vl/fixtures";
import { fisher, gmm } from "@vl/gmm";
import { type Classifier, classifyImage, encodeClassifier, trainClassifier } from "@vl/jobs";
import { kmeans } from "@vl/kmeans";
import { nativeDsift, nativeFisher, nativeGmm } from "@vl/oracle";
import { pca, pcaProject } from "@vl/pca";
import { formatSeconds, secondsPerCall } from "../measure";
import { pythonPeer } from "../python";
import type { Report } from "../report";

const ROWS = 40000;
const IMPROVED = 3;
// As the classifier has them.
const STEPS = [4, 3, 2, 2, 2];

function assertNear(ours: number, theirs: number, share: number): void {
  assert(Math.abs(ours / theirs - 1) < share, `${ours} is far from ${theirs}`);
}

async function rootSift(): Promise<Matrix<Float32Array>> {
  const photos = await Promise.all(PHOTO_NAMES.map(grayPhoto));
  const all = photos.map(
    (image) =>
      dsiftFloat(resize(image, { maxSide: 512 }), { step: 4, binSize: 6, root: true }).descriptors.data,
  );
  const rows = all.flatMap((data) =>
    Array.from({ length: data.length / 128 }, (_, row) => data.subarray(128 * row, 128 * (row + 1))),
  );
  const data = new Float32Array(128 * ROWS);
  for (let row = 0; row < ROWS; row++) data.set(rows[Math.floor((row * rows.length) / ROWS)], 128 * row);
  return { data, rows: ROWS, cols: 128 };
}

/** VLFeat's part of the same work: dense SIFT on the five scales, and the Fisher vector of its shape. */
function nativeEncoder({ shape }: Classifier, gray: Image): () => unknown {
  const scales = STEPS.map((step, level) => {
    const { data, width, height } = resize(gray, { scale: Math.SQRT1_2 ** level });
    return {
      image: { data: Float32Array.from(data), width, height },
      options: { step, binSize: 6, window: "flat" as const },
    };
  });
  const descriptors = scales.map(
    ({ image, options }) => dsiftFloat(image, { ...options, root: true }).descriptors,
  );
  const points = pcaProject(
    shape.projection,
    descriptors.map((each) => ({ ...each, data: each.data.map((value) => 512 * value) })),
  );
  return () => [
    scales.map(({ image, options }) => nativeDsift(image, options, false)),
    nativeFisher(shape.mixture, points, IMPROVED),
  ];
}

async function raceClassifier(report: Report): Promise<void> {
  const pictures = await Promise.all(PHOTO_NAMES.map(photo));
  const examples = Array.from({ length: 30 }, (_, at) => ({
    label: `${at % 10}`,
    image: tileImage(pictures[at % 5], 256, 256, 100 + 31 * (at % 10) + at, 100),
  }));
  // The peer encodes the photo once, too.
  const classifier = { ...trainClassifier(examples).classifier, mirror: false };
  const { image, label } = examples[0];
  await report.race({
    work: "`classifyImage`, 256 × 256 in colour",
    peer: "VLFeat's dense SIFT and Fisher vector",
    ours: () => classifyImage(classifier, image),
    theirs: nativeEncoder(classifier, tileImage(await grayPhoto(PHOTO_NAMES[0]), 256, 256, 100, 100)),
    check: ([best]) => assert.equal(best.label, label),
    floor: 2.5,
  });
  report.figure(
    "A saved classifier of ten classes",
    `${Math.round(encodeClassifier(classifier).length / 1000)} kB`,
  );
}

export async function run(report: Report): Promise<void> {
  const descriptors = await rootSift();
  const { model: axes } = pca(descriptors, { components: 64 });
  const data = pcaProject(axes, descriptors);
  await report.race({
    work: "`kmeans`, 256 centres, 20 updates",
    peer: "faiss",
    ours: () => kmeans(data, { k: 256, maxIterations: 20, tolerance: 0 }),
    theirs: await pythonPeer<number>("clustering.kmeans", data, 256, 20),
    check: async (ours, theirs) => assertNear(ours.distortion, await theirs(), 0.05),
    floor: 1,
  });
  const start = {
    k: 128,
    maxIterations: 10,
    init: gmm(data, { k: 128, init: "random", maxIterations: 0 }).model,
  };
  const fitting = { work: "`gmm`, 128 modes, 10 updates", ours: () => gmm(data, start), floor: 2 };
  await report.race({
    ...fitting,
    theirs: () => nativeGmm(data, start),
    check: (ours, theirs) => assertNear(ours.logLikelihood, theirs.logLikelihood, 1e-3),
  });
  await report.race({
    ...fitting,
    peer: "scikit-learn",
    theirs: await pythonPeer<number>("clustering.mixture", data, start.init.means, start.init.variances, 10),
    // It adds to the variances in place of a floor, which tells on flat patches.
    check: async (ours, theirs) => assertNear(ours.logLikelihood, await theirs(), 0.2),
  });
  const { model } = gmm(data, start);
  const some = { ...data, data: data.data.filter((_, at) => (at >> 6) % 4 === 0), rows: ROWS / 4 };
  await report.race({
    work: "`fisher`, 10,000 rows, 128 modes",
    ours: () => fisher(model, some, { squareRoot: true, normalize: true }),
    theirs: () => nativeFisher(model, some, IMPROVED),
    check: (ours, theirs) => assert(relativeError(ours, theirs) < 1e-3),
    floor: 1.5,
  });
  await raceClassifier(report);
  report.figure(
    "`pca` from 128 columns to 64",
    formatSeconds(await secondsPerCall(() => pca(descriptors, { components: 64 }))),
  );
  report.figure(
    "`pcaProject` of the same",
    formatSeconds(await secondsPerCall(() => pcaProject(axes, descriptors))),
  );
}
