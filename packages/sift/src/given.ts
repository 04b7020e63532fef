// Describes keypoints that are known before the sweep.
import { type Batch, type Describing, describeAll, type Keypoint } from "./features";
import type { FramesKernelArena } from "./generated/kernel";
import { reachOf } from "./schedule";
import { type Share, type Step, sweep } from "./sweep";

/** `kept` are the steps of an earlier sweep that kept its levels, which spares another. */
export function describeGiven(
  arena: FramesKernelArena,
  share: Share,
  keypoints: Keypoint[],
  settings: Describing,
  kept?: Step[],
): Batch[] {
  const byLevel = new Map<number, Keypoint[]>();
  const waitingAt = (octave: number, level: number): Keypoint[] => {
    const key = 256 * octave + level;
    return byLevel.get(key) ?? (byLevel.set(key, []).get(key) as Keypoint[]);
  };
  // From the bottom up, so that the next to be described is the last.
  for (const keypoint of [...keypoints].sort((a, b) => b.y - a.y))
    waitingAt(keypoint.octave, keypoint.level).push(keypoint);
  const endOctave = keypoints.reduce((end, { octave }) => Math.max(end, octave + 1), share.octave);
  // A keypoint of a share may have moved a few rows out of it.
  const reach = (octave: number, level: number): number =>
    8 +
    waitingAt(octave, level).reduce(
      (most, { scale }) => Math.max(most, reachOf(scale / 2 ** octave, settings)),
      0,
    );
  const batches: Batch[] = [];
  for (const { octave, level, to, height, handle } of kept ??
    sweep(arena, { ...share, endOctave }, settings, { detects: false, reach })) {
    const waiting = waitingAt(octave, level);
    const end = to === (share.rows?.[1] ?? height) ? Infinity : to * 2 ** octave;
    let left = waiting.length;
    while (left > 0 && waiting[left - 1].y < end) left--;
    if (left < waiting.length)
      batches.push(describeAll(arena, handle, waiting.splice(left).reverse(), settings));
  }
  // Those still waiting belong to octaves that have no pixels.
  return [...batches, describeAll(arena, 0, [...byLevel.values()].flat(), settings)];
}
