// The windows that do not show the object: random ones at first, then those that the detector gets wrong.
import type { Random } from "@vl/core";
import { type Box, boxOverlap, type Detection, type HogDetector, hogDetect, hogWindows } from "@vl/hog";
import { all, pause, type Steps, task } from "../work/steps";
import { type Row, rowsFrom } from "./rows";
import type { Scene } from "./training-set";

/** Windows that score less than this cost the SVM nothing. */
export const MARGIN = -1;
/** A window with this IoU with a box is no background. */
const LEAST_OBJECT_OVERLAP = 0.35;

function isBackground(window: Box, { boxes, ignore }: Scene): boolean {
  const isIgnored = (region: Box): boolean => {
    const { union, first } = boxOverlap(window, region);
    return union >= LEAST_OBJECT_OVERLAP || first >= 0.5;
  };
  return (
    boxes.every((box) => boxOverlap(window, box).union < LEAST_OBJECT_OVERLAP) && !ignore.some(isIgnored)
  );
}

/** Up to `count` windows of any size that fits. A crop smaller than the window gives its largest. */
function randomWindows(scene: Scene, detector: HogDetector, count: number, random: Random): Box[] {
  const { image } = scene;
  const aspect = detector.box.width / detector.box.height;
  const most = Math.min(image.height, image.width / aspect);
  const least = Math.min(most, detector.minHeight);
  const windows = Array.from({ length: count }, () => {
    // Small windows are the most numerous in a scan.
    const height = 1 / (1 / most + (1 / least - 1 / most) * Math.sqrt(random.real3()));
    const width = height * aspect;
    return {
      x: random.real3() * (image.width - width),
      y: random.real3() * (image.height - height),
      width,
      height,
    };
  });
  return windows.filter((window) => isBackground(window, scene));
}

/** About `count` random background windows, spread evenly over the scenes. */
export function* randomRows(
  scenes: Scene[],
  detector: HogDetector,
  count: number,
  random: Random,
  advance: () => void,
): Steps<Row[]> {
  const upTo = (end: number): number => Math.ceil((count * end) / scenes.length);
  const cuttings = scenes.map((scene, index) => {
    const windows = randomWindows(scene, detector, upTo(index + 1) - upTo(index), random);
    return { windows: task(hogWindows, scene.image, detector, windows), photo: scene.photo };
  });
  return yield* rowsFrom(cuttings, advance);
}

/** The background windows that score above the margin, worst first and at most `count`. */
export function hardWindows(scene: Scene, detector: HogDetector, count: number): Detection[] {
  const options = { threshold: MARGIN, minHeight: detector.minHeight, maxOverlap: 1, clip: false };
  const hard: Detection[] = [];
  for (const window of hogDetect(scene.image, detector, options)) {
    if (isBackground(window, scene) && hard.push(window) === count) break;
  }
  return hard;
}

/** The worst `count` mistakes over all scenes that `seen` does not hold yet. They are added to it. */
export function* hardRows(
  scenes: Scene[],
  detector: HogDetector,
  count: number,
  seen: Set<string>,
  advance: () => void,
): Steps<Row[]> {
  const perScene = Math.ceil((4 * count) / scenes.length) + 20;
  const found = yield* all(
    scenes.map((scene) => task(hardWindows, scene, detector, perScene)),
    advance,
  );
  const unseen: { index: number; window: Detection; key: string }[] = [];
  for (const [index, windows] of found.entries()) {
    for (const window of windows) {
      const key = `${index} ${window.x} ${window.y} ${window.height}`;
      if (!seen.has(key)) unseen.push({ index, window, key });
    }
    yield* pause();
  }
  unseen.sort((a, b) => b.window.score - a.window.score);
  const chosen = scenes.map((): Box[] => []);
  for (const { index, window, key } of unseen.slice(0, count)) {
    seen.add(key);
    chosen[index].push(window);
  }
  const cuttings = chosen.flatMap((windows, index) =>
    windows.length > 0
      ? { windows: task(hogWindows, scenes[index].image, detector, windows), photo: scenes[index].photo }
      : [],
  );
  return yield* rowsFrom(cuttings);
}
