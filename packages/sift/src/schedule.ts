// An octave is swept from top to bottom by a clock that counts rows. Each blurred image lags behind the one that
// it is made from, and the work on each level behind the rows that it reads.
import type { SiftSettings } from "./options";

export const BASE_SCALE = 1.6;
/** The rows that the clock advances at a time. */
export const BAND_ROWS = 16;
const CAMERA_BLUR = 0.5;
// How far refining a keypoint looks from its row, and a tile of the gradient from a window's.
const REFINING_ROWS = 7;
const TILE_ROWS = 9;

export interface Stage {
  /** None for a plain copy. */
  taps?: Float32Array;
  radius: number;
  lag: number;
  /** How many of its rows are in use at once. */
  held: number;
}

export interface Schedule {
  /** The unblurred rows, and then the Gaussians from level 0 on. */
  stages: Stage[];
  /** For each level from 1 on: the lags of describing and searching it, and its gradient's rows in use at once. */
  work: { lag: number; searchLag: number; held: number }[];
  /** The rows above and below that a band's results depend on. */
  margin: number;
}

/** Rounded as VLFeat rounds them, which makes every level equal to its to the bit. */
export function gaussianTaps(deviation: number): Float32Array {
  const { fround } = Math;
  const radius = Math.max(1, Math.ceil(4 * deviation));
  const taps = new Float32Array(2 * radius + 1).map((_, i) =>
    Math.exp(-0.5 * fround(fround((i - radius) / fround(deviation)) ** 2)),
  );
  const sum = taps.reduce((total, tap) => fround(total + tap), 0);
  return taps.map((tap) => tap / sum);
}

/** How far from a frame of this scale, in the pixels of its octave, its windows reach. */
export function reachOf(scale: number, { magnification }: SiftSettings): number {
  return Math.ceil(Math.max(2.5 * Math.SQRT2 * magnification, 4.5) * scale) + 2;
}

export function detectedReach(level: number, settings: SiftSettings): number {
  return reachOf(BASE_SCALE * 2 ** ((level + 1.5) / settings.levels), settings) + REFINING_ROWS;
}

export function scheduleOf(
  settings: SiftSettings,
  octave: number,
  detects: boolean,
  reach: (level: number) => number,
): Schedule {
  const { levels, firstOctave } = settings;
  const scaleOf = (level: number): number => BASE_SCALE * 2 ** (level / levels);
  const stages: Stage[] = [{ radius: 0, lag: 0, held: BAND_ROWS }];
  const keep = (stage: Stage, lag: number): void => {
    stage.held = Math.max(stage.held, BAND_ROWS + lag - stage.lag + 1);
  };
  for (let level = 0; level <= levels + (detects ? 2 : 0); level++) {
    const first = octave === firstOctave ? BASE_SCALE ** 2 - (CAMERA_BLUR / 2 ** octave) ** 2 : 0;
    const variance = level > 0 ? scaleOf(level) ** 2 - scaleOf(level - 1) ** 2 : first;
    const taps = variance > 0 ? gaussianTaps(Math.sqrt(variance)) : undefined;
    const radius = (taps?.length ?? 0) >> 1;
    const lag = stages[level].lag + radius;
    keep(stages[level], lag + radius);
    stages.push({ taps, radius, lag, held: BAND_ROWS });
  }
  const work = Array.from({ length: levels }, (_, index) => {
    const around = reach(index + 1) + TILE_ROWS;
    const own = stages[index + 2];
    // The search follows the blur closely, while the rows are in the cache.
    const searchLag = detects ? stages[index + 4].lag + REFINING_ROWS : 0;
    const lag = Math.max(own.lag + around, searchLag);
    keep(own, lag + around);
    if (detects)
      for (const stage of stages.slice(index + 1, index + 5))
        keep(stage, searchLag + REFINING_ROWS + stages[index + 4].radius);
    return { lag, searchLag, held: BAND_ROWS + 2 * around };
  });
  return { stages, work, margin: Math.max(...work.map(({ lag }) => lag)) };
}
