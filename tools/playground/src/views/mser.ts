import { mser, regionLabels } from "@vl/mser";
import type { Draw } from "./types";

export const draw: Draw = (context, image, options, computed) => {
  const { regions } = mser(image, options);
  computed(`${regions.length} regions`);
  const outermost = regions.filter((region) => region.parent < 0);
  const labels = regionLabels(image, outermost);
  const colours = { dark: [255, 210, 31], bright: [56, 217, 255] };
  const reach = Math.ceil(Math.max(image.width, image.height) / 1100);
  const neighbours = [reach, -reach, reach * image.width, -reach * image.width];
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] && neighbours.some((step) => labels[i + step] !== labels[i]))
      image.data.set(colours[outermost[labels[i] - 1].polarity], 4 * i);
  }
  context.putImageData(image, 0, 0);
};
