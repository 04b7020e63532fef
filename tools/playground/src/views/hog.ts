import { hog, renderHog } from "@vl/hog";
import type { Draw } from "./types";

export const draw: Draw = async (context, image, options, computed) => {
  const features = hog(image, options);
  computed(`${features.width} × ${features.height} cells`);
  const glyphs = renderHog(features);
  const ink = new ImageData(glyphs.width, glyphs.height);
  for (let i = 0; i < glyphs.data.length; i++) {
    ink.data.fill(300 * glyphs.data[i] ** 2, 4 * i, 4 * i + 3);
    ink.data[4 * i + 3] = 200;
  }
  const layer = new OffscreenCanvas(ink.width, ink.height);
  layer.getContext("2d")?.putImageData(ink, 0, 0);
  context.imageSmoothingQuality = "high";
  context.drawImage(layer, 0, 0, features.width * options.cellSize, features.height * options.cellSize);
};
