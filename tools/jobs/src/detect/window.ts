// Chooses a detector's window from the boxes.
import { VlError } from "@vl/core";
import { describeBox } from "@vl/core/authoring";
import { type Box, boxOverlap, type HogDetector } from "@vl/hog";
import type { Mark } from "./training-set";

const DIMENSION = 31;
const OBJECT_CELLS = 65;
/** Smaller cells have too few pixels for a histogram, so small objects are enlarged instead. */
const LEAST_CELL = 6;
const USUAL_CELL = 8;
/** A box that overlaps the window's shape by less than this could never count as found. */
const LEAST_FIT = 0.5;
const MOST_MISFITS = 1 / 3;

function quantile(values: number[], part: number): number {
  return values.sort((a, b) => a - b)[Math.floor(part * values.length)];
}

/** The box of width over height `aspect` whose corners are nearest those of `box`. Its longer side matters most. */
export function withAspect(box: Box, aspect: number): Box {
  const height = (box.height + box.width * aspect) / (1 + aspect * aspect);
  const width = height * aspect;
  return { x: box.x + (box.width - width) / 2, y: box.y + (box.height - height) / 2, width, height };
}

function fitsAspect(box: Box, aspect: number): boolean {
  return boxOverlap(box, withAspect(box, aspect)).union >= LEAST_FIT;
}

function chooseAspect(marks: Mark[]): number {
  const aspect = quantile(
    marks.map(({ box }) => box.width / box.height),
    0.5,
  );
  const misfits = marks.filter(({ box }) => !fitsAspect(box, aspect));
  if (misfits.length < MOST_MISFITS * marks.length) return aspect;
  const typical = marks.find(({ box }) => box.width / box.height === aspect) as Mark;
  const cite = ({ name, box }: Mark): string => `${name} (${describeBox(box)})`;
  throw new VlError(
    "INVALID_INPUT",
    `The boxes are too unlike in shape for one template: ${misfits.length} of ${marks.length}, such as ${cite(misfits[0])}, ` +
      `are far from the middle one, ${cite(typical)}. Train a detector for each shape.`,
  );
}

/** A detector with the window that suits the boxes, and weights of 0. */
export function blankDetector(marks: Mark[], givenCellSize?: number): HogDetector {
  const aspect = chooseAspect(marks);
  const heights = marks
    .filter(({ box }) => fitsAspect(box, aspect))
    .map(({ box }) => withAspect(box, aspect).height);
  const smallHeight = quantile(heights, 0.1);
  const down = Math.sqrt(OBJECT_CELLS / aspect);
  const cellSize =
    givenCellSize ?? Math.max(LEAST_CELL, Math.min(USUAL_CELL, Math.round(smallHeight / down)));
  // The shorter side is whole cells, and the object keeps its shape.
  const shorter = Math.max(2, Math.round(Math.min(down, down * aspect)));
  const longer = Math.min(64, shorter * Math.max(aspect, 1 / aspect));
  const [objectAcross, objectDown] = aspect < 1 ? [longer * aspect, longer] : [longer, longer / aspect];
  const hasContext = ({ box, clearance }: Mark): boolean => clearance >= box.height / objectDown / 2;
  const context = marks.filter(hasContext).length >= marks.length / 4 ? 1 : 0;
  const width = Math.ceil(objectAcross - (context ? 0.5 : 1e-9)) + 2 * context;
  const height = Math.ceil(objectDown - (context ? 0.5 : 1e-9)) + 2 * context;
  const box = {
    x: (Math.max(0, width - objectAcross) / 2) * cellSize,
    y: (Math.max(0, height - objectDown) / 2) * cellSize,
    width: Math.max(1, objectAcross * cellSize),
    height: Math.max(1, objectDown * cellSize),
  };
  const data = new Float32Array(width * height * DIMENSION);
  return {
    template: {
      data,
      width,
      height,
      dimension: DIMENSION,
      variant: "uoctti",
      orientations: 9,
      transposed: false,
    },
    bias: 0,
    cellSize,
    box,
    minHeight: Math.max(box.height / 3, Math.min(box.height, 0.75 * smallHeight)),
  };
}

/** Whether the detector could find this box. Any other would only blur the template. */
export function isLearnable(box: Box, detector: HogDetector): boolean {
  const aspect = detector.box.width / detector.box.height;
  return fitsAspect(box, aspect) && withAspect(box, aspect).height >= 0.6 * detector.minHeight;
}
