// Blurs an image octave by octave, searches it on the way, and keeps the levels from which patches are cut.
import type { Image } from "@vl/core";
import {
  grayRows,
  newPlane,
  octaveRows,
  paddedPlaneRow,
  rowOf,
  type Size,
  sizeAt,
  type WriteRow,
} from "@vl/core/authoring";
import type { Frame } from "./frame";
import type { KernelArena } from "./generated/kernel";
import { blurOf, LEVELS_PER_OCTAVE, type Method } from "./methods";
import { searchOctave, type Thresholds } from "./search";
import { BAND_ROWS, blurred, gaussian, type Octave, planeWith, type Stream, streamOf } from "./streams";

export interface ScaleSpacePlan {
  method: Method;
  firstOctave: number;
  lastOctave: number;
  /** None if frames are given. */
  thresholds?: Thresholds;
  needsPatches: boolean;
}

/** A level that has all its rows, and one of zeros after them. */
export interface Level extends Size {
  address: number;
  stride: number;
  /** The size of its pixels and its blur, in pixels of the image. */
  step: number;
  blur: number;
}

export interface ScaleSpace {
  /** The most blurred level whose blur is within `blur`, as VLFeat chooses it. */
  levelWithin(blur: number): Level;
  found: Frame[];
}

const CAMERA_BLUR = 0.5;
const SMALLEST_SPAN = 15;
/** The level of each octave from which the next one starts. */
const HANDED_ON = 2;
/** The rows behind a band that a level's readers need: the widest blur's, and what the search looks ahead. */
const HISTORY = 44;

export function lastOctaveOf({ width, height }: Size): number {
  return Math.floor(Math.log2((Math.min(width, height) - 1) / SMALLEST_SPAN));
}

/** The rows of the image, with white at 1. */
function unitRows(arena: KernelArena, image: Required<Image>): WriteRow {
  const write = grayRows(arena, image);
  const bytes = image.data.BYTES_PER_ELEMENT;
  return (y, target) => {
    write(y, target);
    if (bytes <= 2) arena.exports.divideRow(target, image.width, 256 ** bytes - 1);
  };
}

/** The blur to add to that of the level before, or of the octave's seed, in the octave's pixels. */
function addedBlur({ method, firstOctave }: ScaleSpacePlan, octave: number, level: number): number {
  const { fround } = Math;
  const variance = blurOf(octave, level) ** 2;
  if (level > method.firstLevel)
    return fround(Math.sqrt(fround(variance - blurOf(octave, level - 1) ** 2))) / 2 ** octave;
  const seedBlur = octave === firstOctave ? CAMERA_BLUR : blurOf(octave - 1, HANDED_ON);
  return Math.sqrt(Math.max(0, variance - seedBlur ** 2)) / 2 ** octave;
}

function wholePlane(arena: KernelArena, { width, height }: Size): number {
  return newPlane(arena, height + 1, Infinity, paddedPlaneRow(width));
}

/** Readies a finished plane for sampling, which reads one pixel beyond a last row or an only column. */
function levelOf(
  arena: KernelArena,
  plane: number,
  { width, height }: Size,
  octave: number,
  level: number,
): Level {
  const stride = paddedPlaneRow(width);
  arena.view(Uint8Array, rowOf(arena, plane, height), stride).fill(0);
  for (let y = 0; width === 1 && y < height; y++) arena.view(Float32Array, rowOf(arena, plane, y), 2)[1] = 0;
  return {
    address: rowOf(arena, plane, 0),
    stride,
    width,
    height,
    step: 2 ** octave,
    blur: blurOf(octave, level),
  };
}

/** The streams of an octave's levels. The first of them write to the `kept` planes. */
function levelsOf(
  octave: Octave,
  index: number,
  plan: ScaleSpacePlan,
  writeSeed: WriteRow,
  kept: number[],
): Stream[] {
  const { arena } = octave;
  const { firstLevel, lastLevel, response } = plan.method;
  const seed = planeWith(octave, HISTORY);
  let before = streamOf(octave, seed, (from, to) => {
    for (let y = from; y < to; y++) writeSeed(y, rowOf(arena, seed, y));
  });
  return Array.from({ length: lastLevel - firstLevel + 1 }, (_, position) => {
    const filter = gaussian(arena, addedBlur(plan, index, firstLevel + position));
    // Harris's gradient wants rows that lie evenly apart.
    const plane = kept[position] ?? planeWith(octave, response === "harris" ? Infinity : HISTORY);
    before = blurred(octave, before, filter, plane);
    return before;
  });
}

/** Runs through one octave, and writes the next one's seed to the plane `next`. */
function sweepOctave(
  octave: Octave,
  index: number,
  plan: ScaleSpacePlan,
  levels: Stream[],
  next: number,
): Frame[] {
  const { arena, width, height } = octave;
  const search = plan.thresholds && searchOctave(octave, index, plan.method, levels, plan.thresholds);
  const handedOn = levels[HANDED_ON - plan.method.firstLevel];
  const isLast = index === plan.lastOctave;
  for (let from = 0; from < height; from += BAND_ROWS) {
    search?.searchBand(from);
    (isLast ? levels[levels.length - 1] : handedOn).reach(from + BAND_ROWS);
    for (let y = from; y < from + BAND_ROWS && y + 1 < height; y += 2)
      arena.exports.subsampleRow(rowOf(arena, handedOn.plane, y), 2, width >> 1, rowOf(arena, next, y / 2));
  }
  return search?.frames() ?? [];
}

export function buildScaleSpace(
  arena: KernelArena,
  image: Required<Image>,
  plan: ScaleSpacePlan,
): ScaleSpace {
  const { firstOctave, lastOctave, method } = plan;
  const { firstLevel, lastLevel } = method;
  const octaves: Level[][] = [];
  let found: Frame[] = [];
  let writeSeed = octaveRows(arena, unitRows(arena, image), image, firstOctave);
  for (let index = firstOctave; index <= lastOctave; index++) {
    const size = sizeAt(image, index);
    const octave = { arena, ...size };
    // `levelWithin` reaches the levels above 0 only in the last octave.
    const keptCount = plan.needsPatches ? (index === lastOctave ? lastLevel : 0) - firstLevel + 1 : 0;
    const kept = Array.from({ length: keptCount }, () => wholePlane(arena, size));
    const next = wholePlane(arena, sizeAt(image, index + 1));
    const start = arena.reserve(0);
    found = found.concat(
      sweepOctave(octave, index, plan, levelsOf(octave, index, plan, writeSeed, kept), next),
    );
    arena.release(start);
    octaves.push(kept.map((plane, position) => levelOf(arena, plane, size, index, firstLevel + position)));
    writeSeed = (y, target) => arena.exports.subsampleRow(rowOf(arena, next, y), 1, size.width >> 1, target);
  }

  const levelWithin = (blur: number): Level => {
    const position = Math.log2(blur / blurOf(0, 0));
    const octave = Math.max(
      firstOctave,
      Math.min(lastOctave, Math.floor(position - firstLevel / LEVELS_PER_OCTAVE)),
    );
    const levels = octaves[octave - firstOctave];
    return levels[Math.max(0, Math.min(levels.length - 1, Math.floor(position - octave) - firstLevel))];
  };
  return { levelWithin, found };
}
