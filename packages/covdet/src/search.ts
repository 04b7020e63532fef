// Turns the peaks of an octave's responses into frames.
import { type Frame, scaling } from "./frame";
import { findPeaks } from "./generated/kernel";
import { BASE_SCALE, blurOf, LEVELS_PER_OCTAVE, type Method } from "./methods";
import { responsesOf, SEARCH_REACH } from "./responses";
import { BAND_ROWS, type Octave, type Stream } from "./streams";

export interface Thresholds {
  peakThreshold: number;
  edgeThreshold: number;
}

export interface OctaveSearch {
  /** Searches the band that starts at row `from`. */
  searchBand(from: number): void;
  /** All that it has found, by level and then by row. */
  frames(): Frame[];
}

const PEAK_VALUES = 4;

/** Rounded as VLFeat rounds it. Nothing if the peak lies outside the octave's levels. */
function scaleBetweenLevels(octaveIndex: number, level: number, offset: number): number | undefined {
  const { fround } = Math;
  const position = fround(level + 1 + offset);
  if (position < 0 || position > LEVELS_PER_OCTAVE + 1) return undefined;
  return BASE_SCALE * 2 ** fround(octaveIndex + fround(fround(position - 1) / LEVELS_PER_OCTAVE));
}

export function searchOctave(
  octave: Octave,
  octaveIndex: number,
  method: Method,
  levels: Stream[],
  { peakThreshold, edgeThreshold }: Thresholds,
): OctaveSearch {
  const { arena, width, height } = octave;
  const responses = responsesOf(octave, method, levels);
  const isAcrossLevels = method.scale === "extremum";
  const byLevel = Array.from({ length: isAcrossLevels ? 3 : 2 }, (): Frame[] => []);
  // At most every second sample is an extremum.
  const peaks = arena.reserve(8 * PEAK_VALUES * BAND_ROWS * Math.ceil(width / 2));
  const step = 2 ** octaveIndex;

  const searchLevel = (level: number, from: number, to: number): void => {
    const count = findPeaks(arena, {
      finer: isAcrossLevels ? responses[level].plane : 0,
      level: responses[isAcrossLevels ? level + 1 : level].plane,
      coarser: isAcrossLevels ? responses[level + 2].plane : 0,
      width,
      height,
      peakThreshold,
      edgeThreshold,
      from,
      to,
      peaks,
    });
    const values = arena.view(Float64Array, peaks, PEAK_VALUES * count);
    for (let at = 0; at < values.length; at += PEAK_VALUES) {
      const scale = isAcrossLevels
        ? scaleBetweenLevels(octaveIndex, level, values[at + 2])
        : blurOf(octaveIndex, level);
      if (scale === undefined) continue;
      const x = step * Math.fround(values[at]);
      const y = step * Math.fround(values[at + 1]);
      byLevel[level].push({ x, y, shape: scaling(Math.fround(scale)), peakScore: values[at + 3] });
    }
  };

  return {
    searchBand(from) {
      const to = from + BAND_ROWS;
      for (const response of responses) response.reach(to + SEARCH_REACH);
      for (const level of byLevel.keys()) searchLevel(level, Math.max(1, from), Math.min(height - 1, to));
    },
    frames: () => byLevel.flat(),
  };
}
