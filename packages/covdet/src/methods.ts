// The six detectors, and the geometry of their scale spaces.
import type { CovdetMethod } from "./types";

export interface Method {
  response: "difference" | "hessian" | "harris";
  /** How it chooses a frame's scale: as an extremum across levels, by the Laplacian, or not at all. */
  scale: "extremum" | "laplacian" | "level";
  /** The levels of each octave. */
  firstLevel: number;
  lastLevel: number;
  peakThreshold: number;
}

const HESSIAN = { response: "hessian", firstLevel: 0, lastLevel: 2, peakThreshold: 0.003 } as const;
const HARRIS = { response: "harris", firstLevel: 0, lastLevel: 2, peakThreshold: 2e-6 } as const;

export const METHODS: Record<CovdetMethod, Method> = {
  dog: { response: "difference", scale: "extremum", firstLevel: -1, lastLevel: 4, peakThreshold: 0.01 },
  hessian: { ...HESSIAN, scale: "extremum", firstLevel: -1, lastLevel: 3 },
  "hessian-laplace": { ...HESSIAN, scale: "laplacian" },
  "harris-laplace": { ...HARRIS, scale: "laplacian" },
  "multiscale-hessian": { ...HESSIAN, scale: "level" },
  "multiscale-harris": { ...HARRIS, scale: "level" },
};

export const LEVELS_PER_OCTAVE = 3;
/** 1.6 × 2^⅓: the blur of level 0 of octave 0. */
export const BASE_SCALE = 2.015873679831797;

/** The blur of a level, in the pixels of the image. */
export function blurOf(octave: number, level: number): number {
  return BASE_SCALE * 2 ** (octave + level / LEVELS_PER_OCTAVE);
}
