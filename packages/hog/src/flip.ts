import { allocate } from "@vl/core/authoring";
import { checkFeatures, dimensionOf, readOptions } from "./options";
import type { HogFeatures, HogOptions, HogVariant } from "./types";

function mirroredComponent(component: number, variant: HogVariant, n: number): number {
  const undirected = (n - (component % n)) % n;
  if (variant === "dalal-triggs") return (Math.floor(component / n) ^ 1) * n + undirected;
  if (component < 2 * n) return (3 * n - component) % (2 * n);
  return component < 3 * n ? 2 * n + undirected : 3 * n + ((component - 3 * n) ^ 1);
}

/** p, such that component i of a mirrored image is component p[i] of the original's mirrored cell. */
export function hogPermutation(options: HogOptions = {}): Uint32Array<ArrayBuffer> {
  const settings = readOptions(options, true);
  const permutation = allocate(Uint32Array, dimensionOf(settings));
  for (let i = 0; i < permutation.length; i++)
    permutation[i] = mirroredComponent(i, settings.variant, settings.orientations);
  return permutation;
}

/** The features of the image mirrored left to right. Exact for `bilinear` when the width is whole cells. */
export function flipHog(features: HogFeatures<Float32Array>): HogFeatures {
  checkFeatures(features);
  const { width, height, dimension, variant, orientations, transposed } = features;
  const [stepX, stepY] = transposed ? [height, 1] : [1, width];
  const data = allocate(Float32Array, features.data.length);
  for (let component = 0; component < dimension; component++) {
    const from = mirroredComponent(component, variant, orientations) * width * height + (width - 1) * stepX;
    const to = component * width * height;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++)
        data[to + y * stepY + x * stepX] = features.data[from + y * stepY - x * stepX];
    }
  }
  return { data, width, height, dimension, variant, orientations, transposed };
}
