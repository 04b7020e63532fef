import { type ArrayType, log, writeGray } from "@vl/core/authoring";
import { findRegions, kernel } from "./generated/kernel";
import { checkGrid, checkGridLimits } from "./grid";
import { readOptions } from "./options";
import { appendRegions, longAxes } from "./regions";
import type { MserInput, MserOptions, MserResult, Region } from "./types";

// Beside the image itself; the lists that depend on its content come on top.
const FIXED_BYTES_PER_SAMPLE = 5;

/** What a region takes as JavaScript objects, which count against the memory limit too. */
function bytesPerRegion(axes: number): number {
  return 360 + 8 * (3 * axes + (axes * (axes + 1)) / 2);
}

/**
 * Finds the maximally stable extremal regions of an image or a volume.
 * @example
 * const { regions } = mser(context.getImageData(0, 0, width, height), { minPixels: 30 });
 */
export function mser(image: MserInput, options: MserOptions = {}): MserResult {
  const grid = checkGrid(image);
  const { dims, samples } = grid;
  const settings = readOptions(options, samples);
  const { connectivity } = settings;
  checkGridLimits(grid, connectivity);
  const sampleBytes = grid.image.data.BYTES_PER_ELEMENT;
  const Sample: ArrayType<Uint8Array | Uint16Array> = sampleBytes === 1 ? Uint8Array : Uint16Array;

  return kernel.run(`mser on ${dims.join(" × ")} samples`, (arena) => {
    arena.expect(samples * (sampleBytes + FIXED_BYTES_PER_SAMPLE));
    const gray = arena.reserve(samples * sampleBytes);
    writeGray(grid.image, arena.view(Sample, gray, samples));
    const sizes = Uint32Array.from(longAxes(dims), (axis) => dims[axis]);
    const sizesAddress = arena.put(sizes);
    const regions: Region[] = [];
    const totals = [0, 0, 0, 0, 0, 0];

    for (const polarity of settings.polarities) {
      if (polarity === "bright") arena.exports.invert(gray, samples * sampleBytes);
      const statsAddress = arena.reserve(4 * totals.length);
      const address = findRegions(arena, {
        image: gray,
        sampleBytes,
        samples,
        dims: sizesAddress,
        axes: sizes.length,
        fullConnectivity: connectivity === "full",
        delta: settings.delta,
        minPixels: settings.minPixels,
        maxPixels: settings.maxPixels,
        maxVariation: settings.maxVariation,
        minDiversity: settings.minDiversity,
        stats: statsAddress,
      });
      const counts = arena.view(Uint32Array, statsAddress, totals.length);
      for (const [slot, value] of counts.entries()) totals[slot] += value;
      const count = counts.reduce((left, dropped) => left - dropped);
      log("info", () => `mser: ${count} ${polarity} regions of ${counts[0]} extremal ones`);
      arena.expect((regions.length + count) * bytesPerRegion(dims.length));
      appendRegions(regions, arena, {
        address,
        count,
        dims,
        white: 256 ** sampleBytes - 1,
        polarity,
        connectivity,
      });
      arena.release(statsAddress);
    }
    const [extremal, unstable, tooUnstable, tooBig, tooSmall, duplicates] = totals;
    return { regions, stats: { extremal, unstable, tooUnstable, tooBig, tooSmall, duplicates } };
  });
}
