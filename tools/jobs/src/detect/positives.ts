// The windows that show the object.
import type { Random } from "@vl/core";
import { type Box, type HogDetector, hogWindows } from "@vl/hog";
import { type Steps, task } from "../work/steps";
import { type Row, rowsFrom } from "./rows";
import type { Patch } from "./training-set";
import { withAspect } from "./window";

const JITTER_CELLS = 0.3;
const JITTER_SCALE = 0.04;
const MOST_COPIES = 8;
const ENOUGH_ROWS = 1000;

/** A scan meets an object a little off in place and size, so training shows it that way too. */
function jittered(box: Box, cell: number, random: Random): Box {
  const within = (reach: number): number => (2 * random.real3() - 1) * reach;
  const scale = 1 + within(JITTER_SCALE);
  const width = box.width * scale;
  const height = box.height * scale;
  return {
    x: box.x + (box.width - width) / 2 + within(cell * JITTER_CELLS),
    y: box.y + (box.height - height) / 2 + within(cell * JITTER_CELLS),
    width,
    height,
  };
}

export function* positiveRows(
  patches: Patch[],
  detector: HogDetector,
  mirror: boolean,
  random: Random,
): Steps<Row[]> {
  const aspect = detector.box.width / detector.box.height;
  const sides = mirror ? [false, true] : [false];
  const copies = Math.min(MOST_COPIES, Math.ceil(ENOUGH_ROWS / patches.length / sides.length));
  const cuttings = patches.flatMap(({ image, box, photo }) => {
    const exact = withAspect(box, aspect);
    const cell = (detector.cellSize * exact.height) / detector.box.height;
    return sides.map((side) => {
      const boxes = Array.from({ length: copies }, (_, copy) =>
        copy === 0 ? exact : jittered(exact, cell, random),
      );
      return { windows: task(hogWindows, image, detector, boxes, { mirror: side }), photo };
    });
  });
  return yield* rowsFrom(cuttings);
}
