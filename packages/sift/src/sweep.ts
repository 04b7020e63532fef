// Builds the Gaussian scale space a band of rows at a time, as schedule.ts plans it.
import { newPlane, paddedPlaneRow, rowOf, type Size, sizeAt, type WriteRow } from "@vl/core/authoring";
import { blurRows, type FramesKernelArena } from "./generated/kernel";
import type { SiftSettings } from "./options";
import { copiedRows, type Strip, seedRows } from "./rows";
import { BAND_ROWS, scheduleOf } from "./schedule";

/** The part of a scale space that one thread works on. */
export interface Share {
  /** The image, or else the first rows of `octave`, if that is not the first. */
  strip: Strip;
  octave: number;
  /** One past the last octave. */
  endOctave: number;
  /** With one octave only: the rows to work on. The first is even. */
  rows?: [from: number, to: number];
}

export interface Plan {
  /** Whether the two Gaussians beyond the last level are needed. */
  detects: boolean;
  /** How far from its rows the work on a level reads. */
  reach(octave: number, level: number): number;
  /** Keeps every level whole, to come back to. */
  keeps?: boolean;
  /** Gets the address of the next octave's rows that the share gives, which are packed. */
  onNext?(address: number, length: number): void;
}

/** Rows of a level that are ready for work. */
export interface Step extends Size {
  octave: number;
  level: number;
  from: number;
  to: number;
  /** The rows that are ready to be searched, which run ahead of those. */
  searched: [from: number, to: number];
  /** The kernel's record of the level. */
  handle: number;
  /** The planes of the level before it, of itself, and of those after it. */
  planes: number[];
  /** For the last level: the taps that give the Gaussian that has no plane. */
  taps: number;
  radius: number;
}

function* sweepOctave(
  arena: FramesKernelArena,
  settings: SiftSettings,
  plan: Plan,
  octave: number,
  size: Size,
  [from, to]: number[],
  write: WriteRow,
  next: number,
): Generator<Step> {
  const { width, height } = size;
  const { levels } = settings;
  const { stages, work, margin } = scheduleOf(settings, octave, plan.detects, (level) =>
    Math.min(height, plan.reach(octave, level)),
  );
  const rowBytes = paddedPlaneRow(width);
  const taps = stages.map((stage) => (stage.taps ? arena.put(stage.taps) : 0));
  // The detector makes the last Gaussian itself, and only where it needs it.
  const made = stages.slice(0, levels + 3);
  const planes = made.map(({ held }, index) =>
    newPlane(
      arena,
      height,
      plan.keeps && index > 1 && index < levels + 2 ? to - from + 2 * margin : held,
      rowBytes,
    ),
  );
  const handles = work.map(({ held }, index) =>
    arena.exports.newLevel(
      width,
      height,
      planes[index + 2],
      newPlane(arena, height, held, 2 * rowBytes + 64),
      rowBytes,
    ),
  );
  const rowAt = (clock: number, lag: number, around: number): number =>
    Math.min(height, to + around, Math.max(0, from - around, clock - lag));
  for (let clock = Math.max(0, from - margin); clock < to + margin; clock += BAND_ROWS) {
    for (const [index, stage] of made.entries()) {
      const top = rowAt(clock, stage.lag, margin - stage.lag);
      const end = rowAt(clock + BAND_ROWS, stage.lag, margin - stage.lag);
      const target = planes[index];
      const weights = taps[index];
      if (top === end) continue;
      if (weights)
        blurRows(arena, {
          source: planes[index - 1],
          target,
          width,
          height,
          channels: 1,
          tapsX: weights,
          radiusX: stage.radius,
          tapsY: weights,
          radiusY: stage.radius,
          from: top,
          to: end,
        });
      else if (index > 0)
        for (let y = top; y < end; y++)
          arena.exports.subsampleRow(rowOf(arena, planes[0], y), 1, width, rowOf(arena, target, y));
      else for (let y = top; y < end; y++) write(y, rowOf(arena, target, y));
      for (
        let y = Math.max(from, top + (top & 1));
        index === levels + 1 && y < Math.min(end, to & ~1);
        y += 2
      )
        arena.exports.subsampleRow(
          rowOf(arena, target, y),
          2,
          width >> 1,
          next + 2 * (y - from) * (width >> 1),
        );
    }
    for (const [index, { lag, searchLag }] of work.entries()) {
      const top = rowAt(clock, lag, 0);
      const end = rowAt(clock + BAND_ROWS, lag, 0);
      const searched: Step["searched"] = [rowAt(clock, searchLag, 0), rowAt(clock + BAND_ROWS, searchLag, 0)];
      if (top < end || (plan.detects && searched[0] < searched[1]))
        yield {
          width,
          height,
          octave,
          level: index + 1,
          from: top,
          to: end,
          searched,
          handle: handles[index],
          planes: planes.slice(index + 1, index + 5),
          taps: index + 1 === levels ? (taps[levels + 3] ?? 0) : 0,
          radius: stages[stages.length - 1].radius,
        };
    }
  }
}

/** Yields the rows of each level in order, with the levels of one octave taking turns. */
export function* sweep(
  arena: FramesKernelArena,
  share: Share,
  settings: SiftSettings,
  plan: Plan,
): Generator<Step> {
  const shift = share.octave === settings.firstOctave ? share.octave : 0;
  let size = sizeAt(share.strip, shift);
  let write =
    share.octave === settings.firstOctave
      ? seedRows(arena, share.strip, shift)
      : copiedRows(arena, share.strip);
  for (let octave = share.octave; octave < share.endOctave && size.width * size.height > 0; octave++) {
    const [from, to] = share.rows ?? [0, size.height];
    const half = sizeAt(size, 1);
    const length = half.width * Math.floor((to - from) / 2);
    const next = arena.reserve(4 * length + 16);
    const start = arena.reserve(0);
    yield* sweepOctave(arena, settings, plan, octave, size, [from, to], write, next);
    if (!plan.keeps) arena.release(start);
    if (share.rows) plan.onNext?.(next, length);
    write = (y, target) => arena.exports.subsampleRow(next + 4 * y * half.width, 1, half.width, target);
    size = half;
  }
}

/** All of an image's scale space. */
export function wholeShare(image: Omit<Strip, "top">, { firstOctave, octaves }: SiftSettings): Share {
  return { strip: { ...image, top: 0 }, octave: firstOctave, endOctave: firstOctave + octaves };
}
