// One polarity's search, which is the same on any thread.
import { type ArrayType, log, writeGray } from "@vl/core/authoring";
import { findRegions, type KernelArena } from "./generated/kernel";
import type { Grid } from "./grid";
import type { MserSettings } from "./options";
import { type Found, layoutOf, longAxes } from "./regions";
import type { Polarity } from "./types";

// Beside the image itself; the lists that depend on its content come on top.
const FIXED_BYTES_PER_SAMPLE = 4;
const FIXED_BYTES_PER_TILED_PIXEL = 2;
const COUNTS = 6;
// Few enough to stay in the cache.
const BAND_PIXELS = 16384;

function writeGrayOfBytes(arena: KernelArena, data: Uint8Array, channels: number, gray: number): void {
  const bandBytes = Math.min(data.length, BAND_PIXELS * channels);
  const staged = arena.reserve(bandBytes);
  for (let at = 0; at < data.length; at += bandBytes) {
    const band = data.subarray(at, at + bandBytes);
    arena.view(Uint8Array, staged, band.length).set(band);
    arena.exports.grayBytes(staged, channels, band.length / channels, gray + at / channels);
  }
  arena.release(staged);
}

/** Gives the address of the grid's grey levels. */
export function putGrid(arena: KernelArena, { image, dims, samples }: Grid): number {
  const sampleBytes = image.data.BYTES_PER_ELEMENT;
  const Sample: ArrayType<Uint8Array | Uint16Array> = sampleBytes === 1 ? Uint8Array : Uint16Array;
  const mayTile = sampleBytes === 1 && longAxes(dims).length === 2;
  arena.expect(samples * (sampleBytes + (mayTile ? FIXED_BYTES_PER_TILED_PIXEL : FIXED_BYTES_PER_SAMPLE)));
  const gray = arena.reserve(samples * sampleBytes);
  if (sampleBytes === 1 && image.channels > 2)
    writeGrayOfBytes(arena, image.data as Uint8Array, image.channels, gray);
  else writeGray(image, arena.view(Sample, gray, samples));
  return gray;
}

/** The result is a view of the arena. A search for bright regions leaves `gray` inverted. */
export function search(
  arena: KernelArena,
  gray: number,
  grid: Grid,
  settings: MserSettings,
  polarity: Polarity,
): Found {
  const { dims, samples } = grid;
  const sampleBytes = grid.image.data.BYTES_PER_ELEMENT;
  const sizes = Uint32Array.from(longAxes(dims), (axis) => dims[axis]);
  if (polarity === "bright") arena.exports.invert(gray, samples * sampleBytes);
  const stats = arena.reserve(4 * COUNTS);
  const address = findRegions(arena, {
    ...settings,
    image: gray,
    sampleBytes,
    samples,
    dims: arena.put(sizes),
    axes: sizes.length,
    fullConnectivity: settings.connectivity === "full",
    stats,
  });
  const counts = [...arena.view(Uint32Array, stats, COUNTS)];
  const count = counts.reduce((left, dropped) => left - dropped);
  log("info", () => `mser: ${count} ${polarity} regions of ${counts[0]} extremal ones`);
  return {
    polarity,
    counts,
    count,
    results: arena.view(Float64Array, address, count * layoutOf(dims).stride),
  };
}
