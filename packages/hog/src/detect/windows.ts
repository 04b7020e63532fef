import type { Image, Matrix } from "@vl/core";
import {
  allocate,
  booleanOption,
  checkImage,
  checkMemory,
  checkOptionNames,
  reject,
} from "@vl/core/authoring";
import { detectKernel } from "../generated/kernel";
import { checkBox, checkDetector, DIMENSION } from "./detector";
import { HOG_WINDOW_SCALE, Pyramid, RIM, type View } from "./pyramid";
import type { Box, HogDetector, HogWindowsOptions } from "./types";

/** The window that has `object` in the place of the detector's box, with a rim of cells around it. */
function viewOf(object: Box, { template, box, cellSize }: HogDetector, mirror: boolean): View {
  const stepX = ((mirror ? -1 : 1) * object.width) / box.width;
  const stepY = object.height / box.height;
  return {
    x: object.x + (mirror ? object.width : 0) - (box.x + RIM * cellSize) * stepX,
    y: object.y - (box.y + RIM * cellSize) * stepY,
    stepX,
    stepY,
    across: template.width + 2 * RIM,
    down: template.height + 2 * RIM,
  };
}

/**
 * What a detector sees of each box, for training one: a row of features in the order of `template.data`, times
 * `HOG_WINDOW_SCALE`. The detector's weights are not used.
 */
export function hogWindows(
  image: Image,
  detector: HogDetector,
  boxes: readonly Box[],
  options: HogWindowsOptions = {},
): Matrix<Uint8Array<ArrayBuffer>> {
  const source = checkImage("image", image);
  checkDetector(detector);
  if (!Array.isArray(boxes)) reject("INVALID_INPUT", "boxes", "an array of boxes", boxes);
  for (const [index, box] of boxes.entries()) checkBox(`boxes[${index}]`, box);
  checkOptionNames(options, ["mirror"]);
  const mirror = booleanOption("mirror", options.mirror ?? false);
  const { width, height, data: weights } = detector.template;
  const job = `Describing ${boxes.length} windows`;
  checkMemory(job, boxes.length * weights.length);
  const data = allocate(Uint8Array, boxes.length * weights.length);
  const views = boxes.map((box) => viewOf(box, detector, mirror));
  const largestStep = views.reduce((most, view) => Math.max(most, Math.abs(view.stepX), view.stepY), 0);
  detectKernel.run(job, (arena) => {
    const pyramid = new Pyramid(arena, source, detector.cellSize, largestStep * 1.001);
    const start = arena.reserve(0);
    let at = 0;
    for (const view of views) {
      const { across, down } = view;
      const features = arena.view(Float32Array, pyramid.describe(view), DIMENSION * across * down);
      for (let component = 0; component < DIMENSION; component++) {
        for (let y = 0; y < height; y++) {
          const row = (component * down + y + RIM) * across + RIM;
          for (let x = 0; x < width; x++) data[at++] = features[row + x] * HOG_WINDOW_SCALE + 0.5;
        }
      }
      arena.release(start);
    }
  });
  return { data, rows: boxes.length, cols: weights.length };
}
