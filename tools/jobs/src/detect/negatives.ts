// The windows that do not show the object: random ones at first, then those that the detector gets wrong.
import type { Random } from "@vl/core";
import { type Box, boxOverlap, type Detection, type HogDetector, hogDetect } from "@vl/hog";
import { windowRows } from "./positives";
import type { Scene } from "./training-set";

/** Windows that score less than this cost the SVM nothing. */
export const MARGIN = -1;
/** A window that shares this much of its union with a box is no background. */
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
export function randomRows(scene: Scene, detector: HogDetector, count: number, random: Random): Uint8Array[] {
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
  return windowRows(
    image,
    detector,
    windows.filter((window) => isBackground(window, scene)),
  );
}

/** The background windows that score above the margin, worst first and at most `count`. */
function hardWindows(scene: Scene, detector: HogDetector, count: number): Detection[] {
  const options = { threshold: MARGIN, minHeight: detector.minHeight, maxOverlap: 1, clip: false };
  const hard: Detection[] = [];
  for (const window of hogDetect(scene.image, detector, options)) {
    if (isBackground(window, scene) && hard.push(window) === count) break;
  }
  return hard;
}

/** The worst `count` mistakes over all scenes that `seen` does not hold yet. They are added to it. */
export function hardRows(
  scenes: Scene[],
  detector: HogDetector,
  count: number,
  seen: Set<string>,
  advance: () => void,
): Uint8Array[] {
  const perScene = Math.ceil((4 * count) / scenes.length) + 20;
  const found = scenes.flatMap((scene, index) => {
    const windows = hardWindows(scene, detector, perScene);
    advance();
    return windows.map((window) => ({
      index,
      window,
      key: `${index} ${window.x} ${window.y} ${window.height}`,
    }));
  });
  const worst = found.filter(({ key }) => !seen.has(key)).sort((a, b) => b.window.score - a.window.score);
  const chosen = scenes.map((): Box[] => []);
  for (const { index, window, key } of worst.slice(0, count)) {
    seen.add(key);
    chosen[index].push(window);
  }
  return chosen.flatMap((windows, index) =>
    windows.length > 0 ? windowRows(scenes[index].image, detector, windows) : [],
  );
}
