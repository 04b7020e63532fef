// Where an octave's first rows come from.
import type { Image } from "@vl/core";
import { type Arena, grayRows, octaveRows, type WriteRow } from "@vl/core/authoring";
import type { FramesKernelArena } from "./generated/kernel";

/** The rows of an image from `top` on, which may be all of them. `height` is that of the whole. */
export interface Strip extends Required<Image> {
  top: number;
}

/** The rows of a strip that an earlier octave made, which need no check. */
export function copiedRows(arena: Arena<unknown>, { data, width, top }: Strip): WriteRow {
  return (y, target) =>
    arena.view(Float32Array, target, width).set(data.subarray((y - top) * width, (y - top + 1) * width));
}

export function seedRows(arena: FramesKernelArena, image: Strip, octave: number): WriteRow {
  return octaveRows(arena, grayRows(arena, image, image.top), image, octave);
}
