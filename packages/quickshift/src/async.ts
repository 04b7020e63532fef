import { type Image, Random } from "@vl/core";
import { checkMemory, skipDraws } from "@vl/core/authoring";
import {
  ASYNC_OPTION_NAMES,
  adopted,
  buffersOf,
  readAsyncOptions,
  shareOut,
  snapshot,
  withWorkers,
} from "@vl/core/authoring/workers";
import { featureRows } from "./features";
import { kernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { planSuperpixels } from "./superpixels";
import { reachOf, STAGES, treeBytes } from "./tree";
import type { SuperpixelAsyncOptions, Superpixels } from "./types";

// A stripe repeats the work on its margins, so it must be several margins high.
const LEAST_MARGINS = 3;

/**
 * `superpixels` on worker threads, with the same result.
 * @example const { labels, count } = await superpixelsAsync(imageData, { signal });
 */
export async function superpixelsAsync(
  photo: Image,
  options: SuperpixelAsyncOptions = {},
): Promise<Superpixels> {
  const { image, shape, ratio, settings, random, job } = planSuperpixels(photo, options, ASYNC_OPTION_NAMES);
  const { threads, signal } = readAsyncOptions(options);
  const { width, height, channels } = shape;
  const pixels = width * height;
  checkMemory(job, treeBytes(pixels, channels));
  const state = random.getState();
  const origin = new Float64Array(channels);
  featureRows({ ...image, width: 1 }, ratio, Random.fromState(state), new Float32Array(channels))(0, origin);
  // The caller's generator advances now, so that other uses of it meanwhile cannot change the result.
  if (options.random) skipDraws(random, pixels * channels);

  // A pixel may link as far as `maxDistance`, to one whose density depends on its own window.
  const margin = Math.ceil(settings.maxDistance) + reachOf(settings.kernelSize);
  const count = Math.max(1, Math.min(threads, Math.floor(height / (LEAST_MARGINS * margin))));
  const stripes = Array.from({ length: count }, (_, index) => {
    const from = Math.floor((index * height) / count);
    const to = Math.floor(((index + 1) * height) / count);
    const top = Math.max(0, from - margin);
    const end = Math.min(height, to + margin);
    const data = snapshot(image.data.subarray(top * width * image.channels, end * width * image.channels));
    return { from, to, top, rows: { ...image, data, height: end - top } };
  });
  let done = 0;
  const advance = (): void => options.onProgress?.({ done: ++done, total: STAGES * count });
  const crew = { ...WORKERS, kernel, job, signal, advance, threads: count };
  return withWorkers(crew, async (workers) => {
    const parts = await shareOut(workers, stripes, async (worker, { rows, ...place }) => {
      const recipe = { ratio, settings, state, origin };
      return { ...place, tree: await worker.call("linkStripe", [rows, place.top, recipe], buffersOf(rows)) };
    });
    return adopted(await workers[0].call("joinStripes", [shape, parts], buffersOf(parts)));
  });
}
