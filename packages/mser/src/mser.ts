import { checkSynchronous } from "@vl/core/authoring";
import { kernel } from "./generated/kernel";
import { checkGrid, checkGridLimits, type Grid } from "./grid";
import { type MserSettings, readOptions } from "./options";
import { appendFound, bytesOfRegions, emptyResult } from "./regions";
import { putGrid, search } from "./search";
import type { MserAsyncOptions, MserInput, MserOptions, MserResult } from "./types";

export function planMser(
  image: MserInput,
  options: MserAsyncOptions,
  otherNames: readonly (keyof MserAsyncOptions)[] = [],
): { grid: Grid; settings: MserSettings; white: number; job: string } {
  const grid = checkGrid(image);
  const settings = readOptions(options, grid.samples, otherNames);
  checkGridLimits(grid, settings.connectivity);
  const white = 256 ** grid.image.data.BYTES_PER_ELEMENT - 1;
  return { grid, settings, white, job: `mser on ${grid.dims.join(" × ")} samples` };
}

/**
 * Finds the maximally stable extremal regions of an image or a volume.
 * @example
 * const { regions } = mser(context.getImageData(0, 0, width, height), { minPixels: 30 });
 */
export function mser(image: MserInput, options: MserOptions = {}): MserResult {
  checkSynchronous("mser", options);
  const { grid, settings, white, job } = planMser(image, options);
  return kernel.run(job, (arena) => {
    const gray = putGrid(arena, grid);
    const result = emptyResult();
    for (const polarity of settings.polarities) {
      const start = arena.reserve(0);
      const found = search(arena, gray, grid, settings, polarity);
      arena.expect(bytesOfRegions(result.regions.length + found.count, grid.dims.length));
      appendFound(result, found, grid.dims, white, settings.connectivity);
      arena.release(start);
    }
    return result;
  });
}
