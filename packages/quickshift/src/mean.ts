import type { Image } from "@vl/core";
import {
  ALL_SAMPLES,
  allocate,
  checkArray,
  checkImage,
  checkLength,
  checkObject,
  checkSize,
  reject,
} from "@vl/core/authoring";
import type { Segments } from "./types";

/** An image in which each pixel has its segment's mean, channel by channel. */
export function quickshiftMean(image: Image, segments: Segments): Required<Image<Float32Array<ArrayBuffer>>> {
  const { data, width, height, channels } = checkImage("image", image, ALL_SAMPLES, Infinity);
  checkObject("segments", segments, "{ labels, count }");
  const { labels, count } = segments;
  checkArray("segments.labels", labels, ["Uint32Array"]);
  checkLength("segments.labels", labels, [width, height]);
  if (checkSize("segments.count", count) > labels.length || labels.some((label) => label >= count)) {
    reject("INVALID_INPUT", "segments.count", "above every label, and at most the number of pixels", count);
  }
  const sums = new Float64Array(count * channels);
  const areas = new Uint32Array(count);
  for (let pixel = 0, at = 0; pixel < labels.length; pixel++) {
    areas[labels[pixel]]++;
    for (let channel = 0; channel < channels; channel++)
      sums[labels[pixel] * channels + channel] += data[at++];
  }
  const mean = allocate(Float32Array, data.length);
  for (let pixel = 0, at = 0; pixel < labels.length; pixel++) {
    for (let channel = 0; channel < channels; channel++)
      mean[at++] = sums[labels[pixel] * channels + channel] / areas[labels[pixel]];
  }
  return { data: mean, width, height, channels };
}
