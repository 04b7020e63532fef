import { mserAsync, regionLabels } from "@vl/mser";
import type { Draw } from "./types";

export const draw: Draw = async (context, image, options, computed, { signal }) => {
  const { regions } = await mserAsync(image, { ...options, signal });
  computed(`${regions.length} regions`);
  const outermost = regions.filter((region) => region.parent < 0);
  const labels = regionLabels(image, outermost);
  const colours = { dark: [255, 210, 31], bright: [56, 217, 255] };
  const reach = Math.ceil(Math.max(image.width, image.height) / 1100);
  const neighbours = [reach, -reach, reach * image.width, -reach * image.width];
  const outlined = new ImageData(image.data.slice(), image.width);
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] && neighbours.some((step) => labels[i + step] !== labels[i]))
      outlined.data.set(colours[outermost[labels[i] - 1].polarity], 4 * i);
  }
  context.putImageData(outlined, 0, 0);
};
