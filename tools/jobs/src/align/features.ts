// SIFT features and their matches.
import type { Matrix } from "@vl/core";
import { type MatchOptions, matchDescriptors, sift } from "@vl/sift";
import type { Gray } from "../working-image";
import type { Match } from "./matches";
import type { Point } from "./points";

export interface Features {
  /** x and y first. */
  frames: Matrix<Float64Array>;
  descriptors: Matrix<Uint8Array>;
}

const MOST_FRAMES = 4000;
const RATIO = 0.85;
/** Turns the ratio test off. */
export const ANY_NEAREST: MatchOptions = { maxRatio: 2 };

export function siftFeatures(image: Gray, upsample: boolean, maxFeatures: number = MOST_FRAMES): Features {
  const { frames, descriptors } = sift(image, {
    firstOctave: upsample ? -1 : 0,
    peakThreshold: 0.7,
    maxFeatures,
    root: true,
  });
  return { frames, descriptors };
}

function pointOf({ frames }: Features, row: number): Point {
  return { x: frames.data[row * frames.cols], y: frames.data[row * frames.cols + 1] };
}

export function matchesOf(moving: Features, fixed: Features, options: MatchOptions): Match[] {
  const { data, rows } = matchDescriptors(moving.descriptors, fixed.descriptors, options).pairs;
  return Array.from({ length: rows }, (_, row) => ({
    moving: pointOf(moving, data[2 * row]),
    fixed: pointOf(fixed, data[2 * row + 1]),
  }));
}

export function plainMatches(moving: Features, fixed: Features): Match[] {
  return matchesOf(moving, fixed, { maxRatio: RATIO, mutual: true });
}
