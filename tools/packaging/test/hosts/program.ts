// The one program that every host runs: a library and a job, each synchronous and …Async.
import { hostInfo } from "@vl/core";
import { resize } from "@vl/core/image";
import { warpImage } from "@vl/geometry";
import { ikmeansAsync } from "@vl/ikmeans";
import { alignImages, alignImagesAsync } from "@vl/jobs";
import { sift } from "@vl/sift";

const TILT = [
  [0.9, 0.2, -8],
  [-0.15, 0.95, 20],
  [0.0002, 0.0001, 1],
];

/** Soft blobs, from integers alone. */
function picture() {
  let state = 1;
  const data = Uint8Array.from({ length: 40 * 30 }, () => {
    state = (state * 16807) % 2147483647;
    return state % 256;
  });
  return resize({ data, width: 40, height: 30 }, { width: 280 });
}

// JSON gives every finite number exactly.
async function digestOf(result) {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify(result)));
  return btoa(String.fromCharCode(...new Uint8Array(hash)));
}

export async function report() {
  const image = picture();
  const features = sift(image);
  const words = await ikmeansAsync(features.descriptors, { k: 16, threads: 2 });
  const tilted = warpImage(image, TILT, { width: 280, height: 210 });
  const alignment = alignImages(image, tilted);
  const negative = { ...tilted, data: tilted.data.map((value) => 255 - value) };
  const acrossSensors = await alignImagesAsync(image, negative, { threads: 2 });
  return JSON.stringify({
    runtime: hostInfo().runtime,
    frames: features.frames.rows,
    matches: alignment.matches.rows,
    sift: await digestOf(features),
    ikmeansAsync: await digestOf(words),
    alignImages: await digestOf(alignment),
    agreement: acrossSensors.agreement,
    alignImagesAsync: await digestOf(acrossSensors),
  });
}
