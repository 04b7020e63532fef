import type { Image } from "@vl/core";
import type { SlicOptions } from "@vl/slic";
import { native } from "./native";

/** The image as VLFeat wants it: floats, one channel after the other. */
export function planarFloats({ data, width, height, channels }: Required<Image>): Float32Array {
  const pixels = width * height;
  return Float32Array.from(data, (_, at) => data[(at % pixels) * channels + Math.floor(at / pixels)]);
}

export function nativeSlic(
  image: Required<Image>,
  options: SlicOptions,
  planes: Float32Array = planarFloats(image),
): Uint32Array {
  const { regionSize, regularizer, minRegionSize = Math.floor(regionSize ** 2 / 36) } = options;
  const labels = new Uint32Array(image.width * image.height);
  const segment = native(
    "void vl_slic_segment(uint32_t *, const float *, size_t, size_t, size_t, size_t, float, size_t)",
  );
  segment(labels, planes, image.width, image.height, image.channels, regionSize, regularizer, minRegionSize);
  return labels;
}
