import type { Image } from "@vl/core";
import type { SegmentKernelArena } from "./generated/kernel";
import { segment } from "./segment";
import type { Segmentation, SegmentOptions } from "./types";

export interface SlicService {
  segment(image: Required<Image>, settings: Required<SegmentOptions>): Segmentation;
}

export function service(arena: SegmentKernelArena): SlicService {
  return { segment: (image, settings) => segment(arena, image, settings) };
}
