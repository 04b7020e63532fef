// Runs every library on one picture. Node, a page and a worker all run this same code.
import * as aib from "@vl/aib";
import * as core from "@vl/core/image";
import * as dsift from "@vl/dsift";
import * as geometry from "@vl/geometry";
import * as hikmeans from "@vl/hikmeans";
import * as hog from "@vl/hog";
import * as ikmeans from "@vl/ikmeans";
import * as kdtree from "@vl/kdtree";
import * as mser from "@vl/mser";
import * as quickshift from "@vl/quickshift";
import * as sift from "@vl/sift";

export const libraries = {
  aib,
  core,
  dsift,
  geometry,
  hikmeans,
  hog,
  ikmeans,
  kdtree,
  mser,
  quickshift,
  sift,
};

const asText = (results) =>
  Object.fromEntries(Object.entries(results).map(([name, result]) => [name, JSON.stringify(result)]));
const descriptorsOf = (image) => dsift.dsift(image, { step: 4 }).descriptors;
const tableOf = ({ data }) => ({ data: Uint32Array.from(data.subarray(0, 1600)), rows: 200, cols: 8 });

export function results(image) {
  const data = descriptorsOf(image);
  return asText({
    aib: aib.aib(tableOf(data)),
    core: core.smooth(image, 1.5),
    dsift: data,
    geometry: geometry.fitHomography(sift.sift(image).frames, sift.sift(image).frames),
    hikmeans: hikmeans.hikmeans(data, { k: 4, depth: 3 }),
    hog: hog.hog(image),
    ikmeans: ikmeans.ikmeans(data, { k: 40 }),
    kdtree: kdtree.kdforestQuery(kdtree.kdforest(data, { trees: 2 }), data, { k: 2, maxComparisons: 32 }),
    mser: mser.mser(image),
    quickshift: quickshift.superpixels(image).labels,
    sift: sift.sift(image),
  });
}

export async function asyncResults(image) {
  const data = descriptorsOf(image);
  return asText({
    aib: await aib.aibAsync(tableOf(data)),
    hikmeans: await hikmeans.hikmeansAsync(data, { k: 4, depth: 3, threads: 2 }),
    ikmeans: await ikmeans.ikmeansAsync(data, { k: 40, threads: 3 }),
  });
}
