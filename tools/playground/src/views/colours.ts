import { ikmeans } from "@vl/ikmeans";
import type { Draw } from "./types";

export const draw: Draw<{ k: number }> = (context, image, options, computed, onProgress) => {
  const pixels = { data: new Uint8Array(image.data.buffer), rows: image.width * image.height, cols: 4 };
  const { model, assignments } = ikmeans(pixels, { ...options, onProgress });
  computed(`${model.centers.rows} colours`);
  for (let i = 0; i < image.data.length; i++) {
    image.data[i] = model.centers.data[4 * assignments[i >> 2] + (i & 3)];
  }
  context.putImageData(image, 0, 0);
};
