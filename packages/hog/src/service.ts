import { type Scan, scan } from "./detect/scan";
import { finishDetection, type Selection } from "./detect/select";
import type { Detection, HogDetector } from "./detect/types";
import type { DetectKernelArena } from "./generated/kernel";

export interface HogService {
  /** The windows of these steps, as five numbers each: many objects would be slow to pass between threads. */
  scan(detector: HogDetector, share: Scan): Float64Array;
  select(shares: Float64Array[], selection: Selection): Detection[];
  /** Both at once. */
  detect(detector: HogDetector, all: Scan, selection: Selection): Detection[];
}

const FIELDS = 5;

function packed(windows: Detection[]): Float64Array {
  const numbers = new Float64Array(FIELDS * windows.length);
  for (const [row, { x, y, width, height, score }] of windows.entries())
    numbers.set([x, y, width, height, score], FIELDS * row);
  return numbers;
}

function unpacked(numbers: Float64Array): Detection[] {
  return Array.from({ length: numbers.length / FIELDS }, (_, row) => {
    const [x, y, width, height, score] = numbers.subarray(FIELDS * row);
    return { x, y, width, height, score };
  });
}

export function service(arena: DetectKernelArena, advance: (amount: number) => void): HogService {
  const windowsOf = (detector: HogDetector, share: Scan): Detection[] =>
    scan(arena, detector, share, () => advance(1));
  return {
    scan: (detector, share) => packed(windowsOf(detector, share)),
    select: (shares, selection) => finishDetection(shares.flatMap(unpacked), selection),
    detect: (detector, all, selection) => finishDetection(windowsOf(detector, all), selection),
  };
}
