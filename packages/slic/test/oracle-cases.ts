import { asFloats, asLab, grayPhoto, noiseImage, photo, tileImage } from "@vl/fixtures";

export const cases = {
  lab: [asLab(tileImage(await photo("coffee.png"), 131, 97, 200, 120)), { regionSize: 13, regularizer: 100 }],
  gray: [
    tileImage(await grayPhoto("camera.png"), 96, 75, 200, 100),
    { regionSize: 8, regularizer: 900, minRegionSize: 12 },
  ],
  "five channels of noise": [
    asFloats(noiseImage(37, 29, 1, 5)),
    { regionSize: 7, regularizer: 5000, minRegionSize: 4 },
  ],
};
