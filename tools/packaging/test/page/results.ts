// Runs every library and job on one picture. Node, a page and a worker all run this same code.

import * as aib from "@vl/aib";
import * as core from "@vl/core/image";
import * as covdet from "@vl/covdet";
import * as dsift from "@vl/dsift";
import * as geometry from "@vl/geometry";
import * as gmm from "@vl/gmm";
import * as hikmeans from "@vl/hikmeans";
import * as hog from "@vl/hog";
import * as ikmeans from "@vl/ikmeans";
import * as jobs from "@vl/jobs";
import * as kdtree from "@vl/kdtree";
import * as kmeans from "@vl/kmeans";
import * as lbp from "@vl/lbp";
import * as liop from "@vl/liop";
import * as mser from "@vl/mser";
import * as pca from "@vl/pca";
import * as quickshift from "@vl/quickshift";
import * as search from "@vl/search";
import * as sift from "@vl/sift";
import * as slic from "@vl/slic";
import * as svm from "@vl/svm";

export const libraries = {
  aib,
  core,
  covdet,
  lbp,
  liop,
  slic,
  dsift,
  geometry,
  gmm,
  hikmeans,
  hog,
  ikmeans,
  kdtree,
  kmeans,
  mser,
  pca,
  quickshift,
  search,
  sift,
  svm,
};

const ADAPTED = { method: "hessian-laplace", affine: true, orientation: true, descriptor: "sift" };
const asText = (results) =>
  Object.fromEntries(Object.entries(results).map(([name, result]) => [name, JSON.stringify(result)]));
const descriptorsOf = (image) => dsift.dsift(image, { step: 4 }).descriptors;
const tableOf = ({ data }) => ({ data: Uint32Array.from(data.subarray(0, 1600)), rows: 200, cols: 8 });
const labelsOf = ({ rows }) => Array.from({ length: rows }, (_, row) => Math.floor((3 * row) / rows));

function searched(data) {
  const words = ikmeans.ikmeans(data, { k: 200 }).assignments;
  const images = [0, 50, 100].map((from) => ({ id: `${from}`, words: words.slice(from, from + 80) }));
  return search.search(search.searchIndex(images), images[1]);
}

const photosOf = (image) => [
  { id: "sharp", image },
  { id: "soft", image: core.resize(image, { scale: 0.5 }) },
];
const examplesOf = (image) => [{ image, boxes: [{ x: 30, y: 20, width: 48, height: 48 }] }];

function jobResults(image) {
  const larger = core.resize(image, { scale: 1.5 });
  const collection = jobs.photoCollection(photosOf(image));
  const { detector } = jobs.trainDetector(examplesOf(image));
  return {
    alignImages: jobs.alignImages(image, larger),
    searchPhotos: jobs.searchPhotos(collection, larger),
    trainDetector: detector,
    hogDetect: hog.hogDetect(larger, detector, { threshold: -1 }),
  };
}

async function asyncJobResults(image) {
  const larger = core.resize(image, { scale: 1.5 });
  const collection = await jobs.photoCollectionAsync(photosOf(image));
  const { detector } = await jobs.trainDetectorAsync(examplesOf(image));
  return {
    alignImages: await jobs.alignImagesAsync(image, larger),
    searchPhotos: await jobs.searchPhotosAsync(collection, larger),
    trainDetector: detector,
    hogDetect: await hog.hogDetectAsync(larger, detector, { threshold: -1 }),
  };
}

export function results(image) {
  const data = descriptorsOf(image);
  return asText({
    aib: aib.aib(tableOf(data)),
    core: core.smooth(image, 1.5),
    covdet: covdet.covdet(image, ADAPTED),
    lbp: lbp.lbp(image, { cellSize: 16 }),
    liop: liop.liop(covdet.covdetPatches(image, [[40, 30, 3]])),
    slic: slic.slic(image, { regionSize: 12, regularizer: 600 }),
    segmentImage: slic.segmentImage(image, { count: 30 }),
    dsift: data,
    geometry: geometry.fitHomography(sift.sift(image).frames, sift.sift(image).frames),
    gmm: gmm.gmm(data, { k: 3, maxIterations: 3 }).model,
    kmeans: kmeans.kmeans(data, { k: 20 }),
    pca: pca.pca(data, { components: 4 }),
    hikmeans: hikmeans.hikmeans(data, { k: 4, depth: 3 }),
    hog: hog.hog(image),
    ikmeans: ikmeans.ikmeans(data, { k: 40 }),
    kdtree: kdtree.kdforestQuery(kdtree.kdforest(data, { trees: 2 }), data, { k: 2, maxComparisons: 32 }),
    mser: mser.mser(image),
    quickshift: quickshift.superpixels(image).labels,
    search: searched(data),
    sift: sift.sift(image),
    svm: svm.svm(data, labelsOf(data), { maxEpochs: 5 }),
    ...jobResults(image),
  });
}

export async function asyncResults(image) {
  const data = descriptorsOf(image);
  return asText({
    aib: await aib.aibAsync(tableOf(data)),
    covdet: await covdet.covdetAsync(image, ADAPTED),
    segmentImage: await slic.segmentImageAsync(image, { count: 30 }),
    gmm: (await gmm.gmmAsync(data, { k: 3, maxIterations: 3 })).model,
    kmeans: await kmeans.kmeansAsync(data, { k: 20 }),
    hikmeans: await hikmeans.hikmeansAsync(data, { k: 4, depth: 3, threads: 2 }),
    ikmeans: await ikmeans.ikmeansAsync(data, { k: 40, threads: 3 }),
    mser: await mser.mserAsync(image),
    quickshift: (await quickshift.superpixelsAsync(image, { threads: 2 })).labels,
    sift: await sift.siftAsync(image, { threads: 2 }),
    svm: await svm.svmAsync(data, labelsOf(data), { maxEpochs: 5, threads: 2 }),
    ...(await asyncJobResults(image)),
  });
}
