// The inputs whose results from native VLFeat are kept in recorded.json.
import { grayPhoto, noisyField, photo, tileImage } from "@vl/fixtures";

const retina = noisyField(tileImage(await photo("retina.jpg"), 37, 30, 500, 500));

export const cases = {
  "smooth colour": [retina, { kernelSize: 2, maxDistance: 10 }],
  "grey, without a limit": [
    noisyField(tileImage(await grayPhoto("camera.png"), 21, 26, 230, 130)),
    { kernelSize: 1.2, maxDistance: Infinity },
  ],
  medoid: [
    noisyField(tileImage(await photo("coffee.png"), 19, 15, 300, 250)),
    { kernelSize: 3, medoid: true },
  ],
};
