import { grayPhoto, randomBytes, tileImage } from "@vl/fixtures";

const patchOf = (data) => ({ data: new Float32Array(data), rows: 1, cols: data.length });
const camera = await grayPhoto("camera.png");

export const cases = {
  defaults: [patchOf(tileImage(camera, 41, 41, 220, 120).data), {}],
  "many ties": [patchOf(randomBytes(15 * 15, 1, 3)), { neighbours: 3, bins: 4, radius: 2, threshold: 0.5 }],
};
