import { checkMemory } from "@vl/core/authoring";
import {
  ASYNC_OPTION_NAMES,
  buffersOf,
  canShareMemory,
  readAsyncOptions,
  shareOut,
  snapshot,
  withWorkers,
} from "@vl/core/authoring/workers";
import { kernel } from "./generated/kernel";
import { WORKERS } from "./generated/workers";
import { planMser } from "./mser";
import { appendFound, bytesOfRegions, emptyResult } from "./regions";
import type { MserAsyncOptions, MserInput, MserResult } from "./types";

/**
 * `mser` on worker threads, with the same result. It uses at most two: one for each polarity.
 * @example const { regions } = await mserAsync(photo, { minPixels: 60, signal });
 */
export async function mserAsync(image: MserInput, options: MserAsyncOptions = {}): Promise<MserResult> {
  const { grid, settings, white, job } = planMser(image, options, ASYNC_OPTION_NAMES);
  const { threads, signal } = readAsyncOptions(options);
  const { polarities } = settings;
  const copy = snapshot(grid, canShareMemory());
  const crew = { ...WORKERS, kernel, job, signal, threads: Math.min(threads, polarities.length) };
  const result = emptyResult();
  const dims = [...grid.dims];
  const all = await withWorkers(crew, (workers) =>
    shareOut(workers, polarities, (worker, polarity) =>
      worker.call(
        "search",
        [copy, settings, polarity],
        polarity === polarities.at(-1) ? buffersOf(copy) : [],
      ),
    ),
  );
  for (const found of all) {
    checkMemory(job, bytesOfRegions(result.regions.length + found.count, dims.length));
    appendFound(result, found, dims, white, settings.connectivity);
  }
  return result;
}
