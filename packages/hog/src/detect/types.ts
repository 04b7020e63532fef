import type { Progress } from "@vl/core";
import type { AsyncOptions } from "@vl/core/authoring/workers";
import type { HogFeatures } from "../types";

/** In pixels; `x` and `y` are the top left pixel. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Detection extends Box {
  score: number;
}

/** A linear classifier of windows. `trainDetector` of @vl/jobs makes one. */
export interface HogDetector {
  /** A weight for each UoCTTI component (9 orientations) of each cell of the window. `renderHog` draws it. */
  template: HogFeatures<Float32Array>;
  bias: number;
  cellSize: number;
  /** Where the object lies in the window, whose sides are the template's times `cellSize`. */
  box: Box;
  /** The height of the smallest objects to look for, unless a call says otherwise. */
  minHeight: number;
}

/** The options of `hogDetect`. */
export interface HogDetectOptions {
  /** The lowest score to report. Default 0. */
  threshold?: number;
  /** Of the object, in pixels. Default: the detector's own, or `maxHeight` if that is less. */
  minHeight?: number;
  /** Of the object, in pixels. Default: as large as fits. */
  maxHeight?: number;
  /** Pyramid levels per octave. Default 6. */
  levels?: number;
  /**
   * Non-maximum suppression drops a box whose IoU with a better one is above this, or that shares more than
   * (1 + this) / 2 of the smaller box. Default 0.3; 1 keeps all.
   */
  maxOverlap?: number;
  /** Whether boxes are cut off at the image's edges, and rounded to whole pixels. Default true. */
  clip?: boolean;
  /** Counts the sizes that have been scanned. */
  onProgress?: (progress: Progress) => void;
}

/** The options of `hogDetectAsync`. */
export interface HogDetectAsyncOptions extends HogDetectOptions, AsyncOptions {}

/** The options of `hogWindows`. */
export interface HogWindowsOptions {
  /** Describes each window as a mirror shows it. Default false. */
  mirror?: boolean;
}
