import { mser, regionEllipse } from "@vl/mser";
import type { Draw } from "./types";

export const draw: Draw = (context, image, options, computed) => {
  const { regions } = mser(image, options);
  computed(`${regions.length} regions`);
  context.lineWidth = Math.max(1, image.width / 500);
  for (const region of regions) {
    const { x, y, radiusX, radiusY, rotation } = regionEllipse(region);
    context.strokeStyle = region.polarity === "dark" ? "gold" : "cyan";
    context.beginPath();
    context.ellipse(x + 0.5, y + 0.5, radiusX, radiusY, rotation, 0, 2 * Math.PI);
    context.stroke();
  }
};
