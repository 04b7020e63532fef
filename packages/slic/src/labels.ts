import { checkArray, checkLength, checkMemory, checkObject, checkSize, type Size } from "@vl/core/authoring";
import type { Labelled } from "./types";

// About what the description or the outline of a small segment takes.
const BYTES_PER_SEGMENT = 512;

export function checkLabels(size: Size, segments: Labelled): Uint32Array {
  checkObject("image", size, "an image, or { width, height }");
  checkObject("segments", segments, "{ labels }, as segmentImage gives it");
  checkArray("segments.labels", segments.labels, ["Uint32Array"]);
  const shape = [checkSize("image.width", size.width), checkSize("image.height", size.height)];
  checkLength("segments.labels", segments.labels, shape, "Give the image that was segmented.");
  return segments.labels;
}

/** A record for each label that occurs, made when it is first asked for. */
export class ByLabel<T extends { label: number }> {
  private readonly records = new Map<number, T>();
  private readonly create: (label: number) => T;

  constructor(create: (label: number) => T) {
    this.create = create;
  }

  get(label: number): T {
    let record = this.records.get(label);
    if (!record) {
      checkMemory(`Describing ${this.records.size} segments`, this.records.size * BYTES_PER_SEGMENT);
      record = this.create(label);
      this.records.set(label, record);
    }
    return record;
  }

  sorted(): T[] {
    return [...this.records.values()].sort((a, b) => a.label - b.label);
  }
}
