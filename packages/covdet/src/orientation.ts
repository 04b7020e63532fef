// The dominant gradient directions of a frame.
import type { AxisPatch } from "./axis-patch";
import { axesOf, type Frame, product, rotation, scaling, withVariants } from "./frame";
import { blurRows } from "./generated/kernel";
import { gaussian } from "./streams";

const BINS = 36;
const SMOOTHINGS = 6;
const MOST_PEAKS = 4;
/** A peak must reach this share of the highest. */
const LEAST_SHARE = 0.8;

interface Peak {
  angle: number;
  height: number;
}

function smooth(histogram: Float64Array): void {
  const first = histogram[0];
  let before = histogram[BINS - 1];
  for (let bin = 0; bin < BINS; bin++) {
    const own = histogram[bin];
    histogram[bin] = (before + own + (bin + 1 < BINS ? histogram[bin + 1] : first)) / 3;
    before = own;
  }
}

/** As in VLFeat: the first four by angle, and of those the highest first. */
function peaksOf(histogram: Float64Array): Peak[] {
  for (let round = 0; round < SMOOTHINGS; round++) smooth(histogram);
  let least = 0;
  for (let bin = 0; bin < BINS; bin++) least = Math.max(least, LEAST_SHARE * histogram[bin]);
  const peaks: Peak[] = [];
  for (let bin = 0; bin < BINS && peaks.length < MOST_PEAKS; bin++) {
    const height = histogram[bin];
    const rise = height - histogram[(bin + BINS - 1) % BINS];
    const fall = height - histogram[(bin + 1) % BINS];
    if (height > least && rise > 0 && fall > 0)
      peaks.push({ angle: (2 * Math.PI * (bin + (rise - fall) / (2 * (rise + fall)))) / BINS, height });
  }
  return peaks.sort((a, b) => b.height - a.height);
}

export function withOrientations(patch: AxisPatch, frames: Frame[]): Frame[] {
  const { arena, side, stride } = patch;
  const rowsFrom = (first: number): number =>
    arena.put(Uint32Array.from({ length: side }, (_, y) => first + 4 * y * stride));
  const smoothed = arena.put(new Float32Array((side + 1) * stride));
  const planes = { source: rowsFrom(patch.address), target: rowsFrom(smoothed) };
  const histogram = arena.reserve(8 * BINS);

  return withVariants(frames, (frame) => {
    const { long, short, u, v } = axesOf(frame.shape);
    const { blur } = patch.cut(frame, product(u, scaling(long, short)), short);
    // Adds what the level lacks of one radius of blur along each axis.
    const lacking = (radius: number): number =>
      (Math.sqrt(Math.max(0, 1 - (blur / radius) ** 2)) * patch.resolution) / patch.extent;
    const across = gaussian(arena, lacking(long));
    const down = gaussian(arena, lacking(short));
    blurRows(arena, {
      source: planes.source,
      target: planes.target,
      width: side,
      height: side,
      channels: 1,
      tapsX: across.taps,
      radiusX: across.radius,
      tapsY: down.taps,
      radiusY: down.radius,
      from: 0,
      to: side,
    });
    arena.release(across.taps);
    arena.exports.orientationHistogram(smoothed, side, patch.window, histogram);
    const peaks = peaksOf(arena.view(Float64Array, histogram, BINS));
    if (peaks.length === 0) return [frame.shape];
    const alongAxes = product(frame.shape, v);
    return peaks.map(({ angle }) => product(alongAxes, rotation(Math.cos(angle), Math.sin(angle))));
  });
}
