import { checkMemory, type Size } from "@vl/core/authoring";
import { ByLabel, checkLabels } from "./labels";
import type { Labelled, Outline, Point } from "./types";

const BYTES_PER_CORNER = 64;
const EAST = 0;
// For each heading, clockwise from east: a step, and the pixel to the right of that step from its first corner.
const HEADINGS = [
  { x: 1, y: 0, pixelX: 0, pixelY: 0 },
  { x: 0, y: 1, pixelX: -1, pixelY: 0 },
  { x: -1, y: 0, pixelX: -1, pixelY: -1 },
  { x: 0, y: -1, pixelX: 0, pixelY: -1 },
];

interface Tracer extends Size {
  labels: Uint32Array;
  /** For each pixel, whether a ring has passed along its top. */
  isTraced: Uint8Array;
}

/** Walks from the top left corner of a pixel with its segment on the right, and lists the corners at which it turns. */
function traceRing({ labels, width, height, isTraced }: Tracer, start: Point): Point[] {
  const label = labels[start.y * width + start.x];
  const ring: Point[] = [];
  let { x, y } = start;
  const isInsideAlong = (heading: number): boolean => {
    const column = x + HEADINGS[heading].pixelX;
    const row = y + HEADINGS[heading].pixelY;
    return (
      column >= 0 && row >= 0 && column < width && row < height && labels[row * width + column] === label
    );
  };
  let heading = EAST;
  do {
    if (heading === EAST) isTraced[y * width + x] = 1;
    x += HEADINGS[heading].x;
    y += HEADINGS[heading].y;
    const left = (heading + 3) % 4;
    // Turning right first keeps apart pixels that touch only at a corner.
    const next = !isInsideAlong(heading) ? (heading + 1) % 4 : isInsideAlong(left) ? left : heading;
    if (next !== heading) ring.push({ x, y });
    heading = next;
  } while (x !== start.x || y !== start.y || heading !== EAST);
  // The start is a corner too, and was the last to be reached.
  ring.unshift(ring.pop() as Point);
  return ring;
}

/** A ring starts with a step across, and its steps across and down take turns. */
function pathOf([start, ...corners]: Point[]): string {
  const steps = corners.map(({ x, y }, index) => (index % 2 === 0 ? `H${x}` : `V${y}`));
  return `M${start.x} ${start.y}${steps.join("")}Z`;
}

/**
 * Each segment's boundary as polygons and as an SVG path, in the order of the labels that occur.
 * @example const paths = segmentOutlines(photo, segments).map(({ path }) => `<path d="${path}"/>`);
 */
export function segmentOutlines(image: { width: number; height: number }, segments: Labelled): Outline[] {
  const labels = checkLabels(image, segments);
  const { width, height } = image;
  const tracer = { labels, width, height, isTraced: new Uint8Array(labels.length) };
  const outlines = new ByLabel((label): Outline => ({ label, rings: [], path: "" }));
  let corners = 0;
  for (let pixel = 0; pixel < labels.length; pixel++) {
    const hasBorderAbove = pixel < width || labels[pixel] !== labels[pixel - width];
    if (!hasBorderAbove || tracer.isTraced[pixel]) continue;
    const ring = traceRing(tracer, { x: pixel % width, y: Math.floor(pixel / width) });
    corners += ring.length;
    checkMemory(`Outlining ${width} × ${height} pixels`, corners * BYTES_PER_CORNER);
    const outline = outlines.get(labels[pixel]);
    outline.rings.push(ring);
    outline.path += pathOf(ring);
  }
  return outlines.sorted();
}
