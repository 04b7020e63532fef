import { superpixels } from "@vl/quickshift";
import type { Draw } from "./types";

export const draw: Draw = (context, image, options, computed) => {
  const { labels, count, mean } = superpixels(image, options);
  computed(`${count} segments`);
  for (let i = 0; i < labels.length; i++) {
    const isEdge = labels[i] !== labels[i + 1] || labels[i] !== labels[i + image.width];
    for (let c = 0; c < 3; c++) image.data[4 * i + c] = mean.data[3 * i + c] * (isEdge ? 170 : 255);
  }
  context.putImageData(image, 0, 0);
};
