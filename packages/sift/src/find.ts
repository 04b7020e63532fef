// Finds and describes the frames of a share of the scale space.
import { log } from "@vl/core/authoring";
import {
  type Batch,
  CONTRAST,
  type Describing,
  type Descriptors,
  describeAll,
  fieldOf,
  gather,
  type Keypoint,
  LEVEL,
  OCTAVE,
  type Row,
  rowsOf,
  runsOf,
  SOURCE,
} from "./features";
import { detect, type FramesKernelArena } from "./generated/kernel";
import { describeGiven } from "./given";
import { BASE_SCALE, detectedReach } from "./schedule";
import { type Plan, type Share, type Step, sweep } from "./sweep";
import type { SiftFeatures } from "./types";

// With `maxFeatures`, the levels of an octave of up to this many pixels are kept. Larger ones are made twice.
const MOST_KEPT_PIXELS = 7e6;
const KEYPOINT_FIELDS = 5;

function findKeypoints(
  arena: FramesKernelArena,
  { octave, level, handle, planes, taps, radius, searched: [from, to] }: Step,
  settings: Describing,
): Keypoint[] {
  const { peakThreshold, edgeThreshold, levels } = settings;
  const gaussians = arena.put(new Uint32Array(planes));
  const list = detect(arena, {
    level: handle,
    gaussians,
    taps,
    radius,
    index: level,
    peakThreshold,
    edgeLimit: edgeThreshold + 2 + 1 / edgeThreshold,
    from,
    to,
  });
  const found = arena.view(Float64Array, list + 8, KEYPOINT_FIELDS * arena.view(Float64Array, list, 1)[0]);
  const keypoints: Keypoint[] = [];
  const step = 2 ** octave;
  for (let at = 0; at < found.length; at += KEYPOINT_FIELDS) {
    keypoints.push({
      x: Math.fround(found[at] * step),
      y: Math.fround(found[at + 1] * step),
      scale: Math.fround(BASE_SCALE * 2 ** (found[at + 2] / levels) * step),
      angle: 0,
      octave,
      level,
      source: found[at + 4],
      contrast: found[at + 3],
    });
  }
  arena.release(gaussians);
  return keypoints;
}

export function findInShare(
  arena: FramesKernelArena,
  share: Share,
  settings: Describing,
  onNext?: Plan["onNext"],
): Batch[] {
  const { maxFeatures, firstOctave } = settings;
  const { data, channels } = share.strip;
  const pixels = (data.length / channels) * (share.octave === firstOctave ? 4 ** -firstOctave : 1);
  const keeps = maxFeatures < Infinity && pixels * settings.levels <= 3 * MOST_KEPT_PIXELS;
  const [batches, steps, found]: [Batch[], Step[], Keypoint[][]] = [[], [], []];
  const counts: number[] = [];
  const waiting = Array.from({ length: settings.levels + 1 }, (): Keypoint[] => []);
  for (const step of sweep(arena, share, settings, {
    detects: true,
    reach: (_, level) => detectedReach(level, settings) + 1,
    keeps,
    onNext,
  })) {
    const keypoints = findKeypoints(arena, step, settings);
    if (maxFeatures < Infinity) found.push(keypoints);
    else {
      const queue = waiting[step.level].concat(keypoints);
      let due = 0;
      while (due < queue.length && queue[due].source < step.to * step.width) due++;
      waiting[step.level] = queue.splice(due);
      if (due > 0) batches.push(describeAll(arena, step.handle, queue, settings));
    }
    if (keeps) steps.push(step);
    counts[step.level] = (step.searched[0] > 0 ? (counts[step.level] ?? 0) : 0) + keypoints.length;
    if (step.to === step.height && !share.rows)
      log(
        "info",
        () => `sift: ${counts[step.level]} keypoints at octave ${step.octave}, level ${step.level}`,
      );
  }
  // Nearly every keypoint has an angle, so one round is nearly always enough.
  const ranked = found
    .flat()
    .sort(
      (a, b) => b.contrast - a.contrast || a.octave - b.octave || a.level - b.level || a.source - b.source,
    );
  for (
    let missing = maxFeatures;
    missing > 0 && ranked.length > 0;
    missing = maxFeatures - rowsOf(batches).length
  ) {
    const isFirst = batches.length === 0;
    for (const batch of describeGiven(
      arena,
      share,
      ranked.splice(0, missing),
      settings,
      keeps && isFirst ? steps : undefined,
    ))
      batches.push(batch);
  }
  return batches;
}

function inUsualOrder(a: Row, b: Row): number {
  return (
    fieldOf(a, OCTAVE) - fieldOf(b, OCTAVE) ||
    fieldOf(a, LEVEL) - fieldOf(b, LEVEL) ||
    fieldOf(a, SOURCE) - fieldOf(b, SOURCE)
  );
}

/** The result from the batches of all shares. */
export function finishFinding<T extends Descriptors>(
  batches: Batch[],
  settings: Describing,
): SiftFeatures<T> {
  // Without a limit, a level's frames come in order within a batch, and no two batches interleave.
  if (settings.maxFeatures === Infinity) return gather(runsOf(batches).sort(inUsualOrder), settings);
  const rows = rowsOf(batches).sort(inUsualOrder);
  const strongest = new Set(
    [...rows].sort((a, b) => fieldOf(b, CONTRAST) - fieldOf(a, CONTRAST)).slice(0, settings.maxFeatures),
  );
  return gather(
    rows.filter((row) => strongest.has(row)),
    settings,
  );
}
