// The inputs whose results from native VLFeat are kept in recorded.json.
import { grayPhoto, tileImage } from "@vl/fixtures";

const patch = tileImage(await grayPhoto("camera.png"), 37, 29, 230, 130);

export const cases = {
  gaussian: [patch, { step: 7 }],
  flat: [patch, { step: [1, 9], binSize: [10, 5], window: "flat" }],
  "flat and sparse": [patch, { step: 9, binSize: 2, window: "flat", windowSize: 1 }],
  "another geometry, in bounds": [
    patch,
    { step: [4, 5], geometry: { x: 3, y: 2, orientations: 6 }, bounds: { min: [3, 2], max: [30, 20] } },
  ],
};
