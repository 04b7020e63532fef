import type { Image } from "@vl/core";
import {
  ASYNC_OPTION_NAMES,
  buffersOf,
  keptModel,
  readAsyncOptions,
  shareOut,
  snapshot,
  withWorkers,
} from "@vl/core/authoring/workers";
import { detectKernel } from "../generated/kernel";
import { WORKERS } from "../generated/workers";
import { planDetection } from "./detect";
import type { Detection, HogDetectAsyncOptions, HogDetector } from "./types";

// Each worker needs its own copy of the image, and the finest size is a fifth of the work.
const MOST_WORKERS = 4;
const MOST_COPIED_BYTES = 2 ** 25;

/** The weights count one by one, since they are few and may have been edited in place. */
function stampOf({ template, bias, cellSize, box, minHeight }: HogDetector): unknown[] {
  const numbers = [
    template.width,
    template.height,
    bias,
    cellSize,
    box.x,
    box.y,
    box.width,
    box.height,
    minHeight,
  ];
  return numbers.concat(Array.from(template.data));
}

/** Cuts the steps into at most `count` runs of about equal work, which falls with the square of a step. */
function evenRuns(steps: number[], count: number): number[][] {
  const costs = steps.map((step) => step ** -2);
  const each = costs.reduce((sum, cost) => sum + cost) / count;
  const runs = Array.from({ length: count }, (): number[] => []);
  let before = 0;
  for (const [index, cost] of costs.entries()) {
    runs[Math.min(count - 1, Math.floor((before + cost / 2) / each))].push(steps[index]);
    before += cost;
  }
  return runs.filter((run) => run.length > 0);
}

/**
 * `hogDetect` on workers, with the same result. They share out the sizes, and keep the detector for later calls.
 * @example const detections = await hogDetectAsync(frame, detector, { signal });
 */
export async function hogDetectAsync(
  image: Image,
  detector: HogDetector,
  options: HogDetectAsyncOptions = {},
): Promise<Detection[]> {
  const plan = planDetection(image, detector, options, ASYNC_OPTION_NAMES);
  const { steps, threshold, selection, job } = plan;
  const { threads, signal } = readAsyncOptions(options);
  if (steps.length === 0) return [];
  const model = keptModel(detector, stampOf(detector), snapshot);
  const pixels = snapshot(plan.image);
  const copies = Math.ceil(MOST_COPIED_BYTES / pixels.data.byteLength);
  const advance = options.onProgress && plan.advance;
  const crew = {
    ...WORKERS,
    kernel: detectKernel,
    job,
    signal,
    advance,
    threads: Math.min(threads, MOST_WORKERS, copies),
  };
  return withWorkers(crew, async (workers) => {
    const runs = evenRuns(steps, workers.length);
    const [first] = workers;
    if (runs.length === 1)
      return first.call("detect", [model, { image: pixels, steps, threshold }, selection], buffersOf(pixels));
    const shares = await shareOut(workers, runs, (worker, run) =>
      worker.call("scan", [model, { image: pixels, steps: run, threshold }]),
    );
    return first.call("select", [shares, selection], buffersOf(shares));
  });
}
