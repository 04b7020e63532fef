import type { Image } from "@vl/core";
import { allocate, checkMemory, reject } from "@vl/core/authoring";
import { checkFeatures } from "./options";
import type { HogFeatures } from "./types";

/** The side in pixels of the glyph that `renderHog` draws for each cell. */
export const HOG_GLYPH_SIZE = 21;
const CENTRE = 10;

/** The pixels of the bar that lies along the edges of one orientation, as offsets in rows of `stride`. */
function barOffsets(orientation: number, orientations: number, stride: number): number[] {
  const angle = ((orientation * Math.PI) / orientations + Math.PI / 2) % Math.PI;
  const isFlat = angle <= Math.PI / 4 || angle >= (3 * Math.PI) / 4;
  const [along, across] = isFlat ? [Math.cos(angle), Math.sin(angle)] : [Math.sin(angle), Math.cos(angle)];
  const margin = Math.floor((HOG_GLYPH_SIZE * (1 - Math.abs(along))) / 2);
  const offsets: number[] = [];
  for (let step = margin; step < HOG_GLYPH_SIZE - margin; step++) {
    const other = Math.round(CENTRE + ((step - CENTRE) * across) / along);
    offsets.push(isFlat ? other * stride + step : step * stride + other);
  }
  return offsets;
}

/**
 * Draws each cell as a star of bars, each as bright as its orientation is strong. Weights may be negative,
 * as in a learned filter. The picture is row by row even if the features are transposed.
 */
export function renderHog(features: HogFeatures<Float32Array>): Required<Image<Float32Array<ArrayBuffer>>> {
  checkFeatures(features);
  const { data, orientations, transposed } = features;
  const bad = data.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) reject("INVALID_INPUT", `features.data[${bad}]`, "finite", data[bad]);
  const width = features.width * HOG_GLYPH_SIZE;
  const height = features.height * HOG_GLYPH_SIZE;
  checkMemory(`Rendering ${width} × ${height} pixels`, 4 * width * height);
  const picture = allocate(Float32Array, width * height);
  const bars = Array.from({ length: orientations }, (_, k) => barOffsets(k, orientations, width));
  const inked = [...new Set(bars.flat())];
  const groups = features.variant === "uoctti" ? 3 : 4;
  const cells = features.width * features.height;

  for (let y = 0; y < features.height; y++) {
    for (let x = 0; x < features.width; x++) {
      const cell = transposed ? x * features.height + y : y * features.width + x;
      const corner = (y * width + x) * HOG_GLYPH_SIZE;
      let low = 0;
      let high = 0;
      for (let k = 0; k < orientations; k++) {
        let weight = 0;
        for (let group = 0; group < groups; group++)
          weight += data[(group * orientations + k) * cells + cell];
        [low, high] = [Math.min(low, weight), Math.max(high, weight)];
        for (const offset of bars[k]) picture[corner + offset] += weight;
      }
      for (const offset of inked)
        picture[corner + offset] = Math.max(low, Math.min(high, picture[corner + offset]));
    }
  }
  return { data: picture, width, height, channels: 1 };
}
