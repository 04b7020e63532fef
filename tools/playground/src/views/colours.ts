import { ikmeansAsync } from "@vl/ikmeans";
import type { Draw } from "./types";

export const draw: Draw<{ k: number }> = async (
  context,
  image,
  options,
  computed,
  { signal, onProgress },
) => {
  const pixels = { data: new Uint8Array(image.data.buffer), rows: image.width * image.height, cols: 4 };
  const { model, assignments } = await ikmeansAsync(pixels, { ...options, signal, onProgress });
  computed(`${model.centers.rows} colours`, model.centers.data);
  const painted = new ImageData(image.width, image.height);
  for (let i = 0; i < painted.data.length; i++) {
    painted.data[i] = model.centers.data[4 * assignments[i >> 2] + (i & 3)];
  }
  context.putImageData(painted, 0, 0);
};
