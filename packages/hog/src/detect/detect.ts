import type { Image } from "@vl/core";
import {
  booleanOption,
  checkImage,
  checkMemory,
  checkOptionNames,
  integerOption,
  numberOption,
} from "@vl/core/authoring";
import { detectKernel } from "../generated/kernel";
import { checkDetector } from "./detector";
import { suppress } from "./overlap";
import { scan } from "./scan";
import type { Detection, HogDetectOptions, HogDetector } from "./types";

const NAMES = ["threshold", "minHeight", "maxHeight", "levels", "maxOverlap", "clip"] as const;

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

function clipped(box: Detection, image: Image): Detection {
  const [x, y] = [Math.max(0, Math.round(box.x)), Math.max(0, Math.round(box.y))];
  const width = Math.min(image.width, Math.round(box.x + box.width)) - x;
  return {
    x,
    y,
    width,
    height: Math.min(image.height, Math.round(box.y + box.height)) - y,
    score: box.score,
  };
}

/**
 * Finds a detector's object at every place and size, and returns the boxes, best first.
 * @example const [best] = hogDetect(frame, detector, { minHeight: 80 });
 */
export function hogDetect(image: Image, detector: HogDetector, options: HogDetectOptions = {}): Detection[] {
  const source = checkImage("image", image);
  checkDetector(detector);
  checkOptionNames(options, NAMES);
  const { threshold = 0, maxOverlap = 0.3, clip = true } = options;
  numberOption("threshold", threshold, -Infinity, Infinity);
  numberOption("maxOverlap", maxOverlap, 0, 1);
  booleanOption("clip", clip);
  const steps = stepsOf(source, detector, options);
  if (steps.length === 0) return [];
  const job = `hogDetect on ${source.width} × ${source.height} pixels`;
  checkMemory(job, source.width * source.height * (source.channels < 3 ? 1 : 3));
  const found = detectKernel.run(job, (arena) => scan(arena, source, detector, steps, threshold));
  const boxes = clip
    ? found.map((box) => clipped(box, source)).filter((box) => box.width > 0 && box.height > 0)
    : found;
  return suppress(
    boxes.sort((a, b) => b.score - a.score),
    maxOverlap,
  );
}
