import type { Image } from "@vl/core";
import { ALL_SAMPLES, allocate, checkImage, type Owned, typeOf } from "@vl/core/authoring";
import { ByLabel, checkLabels } from "./labels";
import type { Labelled, Segment } from "./types";

interface Totals {
  label: number;
  area: number;
  sumX: number;
  sumY: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
  color: number[];
  neighbours: Set<number>;
}

/** The pixels of row `y` from `start` up to `end`, which have one label. */
interface Run {
  y: number;
  start: number;
  end: number;
}

function emptyTotals(label: number, channels: number): Totals {
  const bounds = { left: Infinity, right: 0, top: Infinity, bottom: 0 };
  return {
    label,
    area: 0,
    sumX: 0,
    sumY: 0,
    ...bounds,
    color: Array(channels).fill(0),
    neighbours: new Set(),
  };
}

function addPixels(totals: Totals, { y, start, end }: Run, { data, width, channels }: Required<Image>): void {
  const length = end - start;
  totals.area += length;
  totals.sumX += (length * (start + end - 1)) / 2;
  totals.sumY += length * y;
  totals.left = Math.min(totals.left, start);
  totals.right = Math.max(totals.right, end);
  totals.top = Math.min(totals.top, y);
  totals.bottom = y + 1;
  const last = (y * width + end) * channels;
  for (let channel = 0; channel < channels; channel++) {
    let sum = 0;
    for (let at = (y * width + start) * channels + channel; at < last; at += channels) sum += data[at];
    totals.color[channel] += sum;
  }
}

/** Notes the segments to the left of a run and above it. */
function addNeighbours(
  { label, neighbours }: Totals,
  { y, start, end }: Run,
  labels: Uint32Array,
  width: number,
): void {
  if (start > 0) neighbours.add(labels[y * width + start - 1]);
  let latest = label;
  for (let at = (y - 1) * width + start; y > 0 && at < (y - 1) * width + end; at++) {
    if (labels[at] === latest || labels[at] === label) continue;
    latest = labels[at];
    neighbours.add(latest);
  }
}

function segmentOf({
  label,
  area,
  sumX,
  sumY,
  left,
  right,
  top,
  bottom,
  color,
  neighbours,
}: Totals): Segment {
  return {
    label,
    area,
    center: { x: sumX / area, y: sumY / area },
    bounds: { x: left, y: top, width: right - left, height: bottom - top },
    color: color.map((sum) => sum / area),
    neighbours: [...neighbours].sort((a, b) => a - b),
  };
}

/**
 * Each segment's area, centre, bounds, mean colour and neighbours, in the order of the labels that occur.
 * @example const [first] = describeSegments(photo, segmentImage(photo));
 */
export function describeSegments(image: Image, segments: Labelled): Segment[] {
  const checked = checkImage("image", image, ALL_SAMPLES, Infinity);
  const labels = checkLabels(checked, segments);
  const { width, height, channels } = checked;
  const byLabel = new ByLabel((label) => emptyTotals(label, channels));
  for (let y = 0; y < height; y++) {
    for (let start = 0, end = 0; start < width; start = end) {
      const label = labels[y * width + start];
      while (end < width && labels[y * width + end] === label) end++;
      const totals = byLabel.get(label);
      const run = { y, start, end };
      addPixels(totals, run, checked);
      addNeighbours(totals, run, labels, width);
    }
  }
  const all = byLabel.sorted();
  for (const { label, neighbours } of all)
    for (const other of neighbours) byLabel.get(other).neighbours.add(label);
  return all.map(segmentOf);
}

/**
 * An image of the same type in which each pixel has its segment's mean colour.
 * @example const flat = meanImage(photo, segmentImage(photo));
 */
export function meanImage<T extends Image["data"]>(
  image: Image<T>,
  segments: Labelled,
): Required<Image<Owned<T>>> {
  const { data, width, height, channels } = checkImage("image", image, ALL_SAMPLES, Infinity);
  const round = data.BYTES_PER_ELEMENT > 2 ? Number : Math.round;
  const colors = new Map(
    describeSegments(image, segments).map(({ label, color }) => [label, color.map(round)]),
  );
  const { labels } = segments;
  const means: Image["data"] = allocate(typeOf(data), data.length);
  let color: number[] = [];
  for (let pixel = 0, at = 0; pixel < labels.length; pixel++) {
    if (pixel === 0 || labels[pixel] !== labels[pixel - 1]) color = colors.get(labels[pixel]) as number[];
    for (let channel = 0; channel < channels; channel++) means[at++] = color[channel];
  }
  return { data: means as Owned<T>, width, height, channels };
}
