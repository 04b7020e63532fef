// The inputs whose results from native VLFeat are kept in recorded.json.
import { grayPhoto, noiseImage, tileImage } from "@vl/fixtures";

const camera = await grayPhoto("camera.png");
export const patch = tileImage(camera, 97, 70, 200, 110);

export const detectCases = {
  "a patch": [patch, {}],
  "a patch, doubled": [
    tileImage(camera, 45, 38, 230, 130),
    { firstOctave: -1, levels: 2, peakThreshold: 1.5, edgeThreshold: 6 },
  ],
  "a photo, quartered": [
    camera,
    { firstOctave: 2, octaves: 2, magnification: 2, windowSize: 1.5, normThreshold: 90 },
  ],
  "noise, doubled twice": [noiseImage(14, 14, 1), { firstOctave: -2, levels: 5 }],
};

export const FRAMES = [
  [40.3, 30.8, 9, -2],
  [2, 3, 1.1, 7],
  [80, 20.5, 3.3, 0.4],
  [50, 50, 40, 1],
];

export const field = {
  modulus: Float32Array.from(patch.data),
  angle: Float32Array.from(noiseImage(97, 70, 2).data, (v) => v / 41),
  width: 97,
  height: 70,
};
