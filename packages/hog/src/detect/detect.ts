import type { Image } from "@vl/core";
import {
  booleanOption,
  callbackOption,
  checkImage,
  checkMemory,
  checkOptionNames,
  checkSynchronous,
  integerOption,
  numberOption,
} from "@vl/core/authoring";
import { detectKernel } from "../generated/kernel";
import { checkDetector } from "./detector";
import { type Scan, scan } from "./scan";
import { finishDetection, type Selection } from "./select";
import type { Detection, HogDetectAsyncOptions, HogDetectOptions, HogDetector } from "./types";

const NAMES = ["threshold", "minHeight", "maxHeight", "levels", "maxOverlap", "clip", "onProgress"] as const;

/** The object's sizes to try, as multiples of its size in the window: powers of 2^(1 / levels) where any fits. */
function stepsOf(image: Image, detector: HogDetector, options: HogDetectOptions): number[] {
  const { box } = detector;
  const { maxHeight = Infinity, levels = 6 } = options;
  numberOption("maxHeight", maxHeight, box.height / 8, Infinity);
  const { minHeight = Math.min(detector.minHeight, maxHeight) } = options;
  numberOption("minHeight", minHeight, box.height / 8, maxHeight);
  integerOption("levels", levels, 1, 64);
  const fitting = Math.min(image.width / box.width, image.height / box.height);
  const least = minHeight / box.height;
  // An image smaller than the window is enlarged only on request.
  if (fitting < ((options.minHeight ?? options.maxHeight) ? least : Math.max(1, least)) - 1e-9) return [];
  // An object that fills the image lies between two levels, so the next larger is tried too.
  const most = Math.min(maxHeight / box.height, fitting * 2 ** (0.5 / levels));
  const steps: number[] = [];
  for (
    let level = Math.ceil(levels * Math.log2(least) - 1e-6);
    level <= levels * Math.log2(most) + 1e-6;
    level++
  )
    // Engines differ in the last bit of a power.
    steps.push(Math.fround(2 ** (level / levels)));
  return steps.length > 0 ? steps : [Math.sqrt(least * most)];
}

/** A checked call. */
export interface Plan extends Scan {
  job: string;
  /** To be called after each step has been scanned. */
  advance(): void;
  selection: Selection;
}

export function planDetection(
  given: Image,
  detector: HogDetector,
  options: HogDetectAsyncOptions,
  otherNames: readonly (keyof HogDetectAsyncOptions)[] = [],
): Plan {
  const image = checkImage("image", given);
  checkDetector(detector);
  checkOptionNames(options, [...NAMES, ...otherNames]);
  const { threshold = 0, maxOverlap = 0.3, clip = true } = options;
  numberOption("threshold", threshold, -Infinity, Infinity);
  numberOption("maxOverlap", maxOverlap, 0, 1);
  booleanOption("clip", clip);
  const onProgress = callbackOption("onProgress", options.onProgress);
  const steps = stepsOf(image, detector, options);
  const job = `hogDetect on ${image.width} × ${image.height} pixels`;
  if (steps.length > 0) checkMemory(job, image.width * image.height * (image.channels < 3 ? 1 : 3));
  let done = 0;
  return {
    image,
    steps,
    threshold,
    job,
    advance: () => onProgress?.({ done: ++done, total: steps.length }),
    selection: { bounds: clip ? { width: image.width, height: image.height } : undefined, maxOverlap },
  };
}

/**
 * Finds a detector's object at every place and size, and returns the boxes, best first.
 * @example const [best] = hogDetect(frame, detector, { minHeight: 80 });
 */
export function hogDetect(image: Image, detector: HogDetector, options: HogDetectOptions = {}): Detection[] {
  checkSynchronous("hogDetect", options);
  const plan = planDetection(image, detector, options);
  if (plan.steps.length === 0) return [];
  const found = detectKernel.run(plan.job, (arena) => scan(arena, detector, plan, plan.advance));
  return finishDetection(found, plan.selection);
}
