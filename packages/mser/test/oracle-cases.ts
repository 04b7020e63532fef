// The inputs whose results from native VLFeat are kept in recorded.json.
import { digest, grayPhoto, PHOTO_NAMES, randomBytes } from "@vl/fixtures";
import { mser, regionPixels } from "@vl/mser";

const noise = (dims, levels) => ({
  data: randomBytes(
    dims.reduce((a, b) => a * b),
    dims[0],
    levels,
  ),
  dims,
});
const volumeOf = ({ data, width, height }) => ({ data, dims: [width, height] });
const text = volumeOf(await grayPhoto("text.png"));

export const cases = {
  "noise 61×47": [noise([61, 47], 256), {}],
  "noise of 6 levels": [noise([50, 33], 6), { delta: 1, maxVariation: 3 }],
  "signal of 500": [noise([500], 64), { maxVariation: 1 }],
  "volume 17×13×11": [noise([17, 13, 11], 256), { delta: 2 }],
  "volume 7×6×5×4": [noise([7, 6, 5, 4], 256), { delta: 1, minArea: 0 }],
  "text.png, delta 20": [text, { delta: 20, maxVariation: 0.9, minDiversity: 0.5 }],
  "text.png, area limits": [text, { delta: 2, minArea: 0.0005, maxArea: 0.01, minDiversity: 1 }],
};
for (const name of PHOTO_NAMES) cases[name] = [volumeOf(await grayPhoto(name)), {}];

/** The counts, and a digest of the regions' pixel sets in any order. */
export function fingerprint(stats, pixelSets) {
  const sets = Buffer.from(pixelSets.map(digest).sort().join());
  return { ...stats, regions: pixelSets.length, pixels: digest(sets) };
}

export function ourFingerprint(volume, options) {
  const { regions, stats } = mser(volume, options);
  return fingerprint(
    stats,
    regions.map((region) => regionPixels(volume, region)),
  );
}
