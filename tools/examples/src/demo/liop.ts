// The picture in the README of @vl/liop.
import { covdet, covdetPatches } from "@vl/covdet";
import { liop } from "@vl/liop";
import { matchDescriptors } from "@vl/sift";
import { sample } from "./photos";
import { type Finding, place, YELLOW } from "./sheet";

const MOST_LINES = 30;

/** One photo's features, and where each lies on the sheet. */
interface Side {
  mark: string;
  descriptors: ReturnType<typeof liop>;
  pointOf(row: number): string;
}

async function describe(name: string, left: number): Promise<Side> {
  const image = await sample(name);
  const { frames } = covdet(image, { method: "hessian", affine: true, firstOctave: 0 });
  const descriptors = liop(covdetPatches(image, frames, { extent: 4, smoothing: 0.5 }));
  const shown = await place(image, { x: left, y: 62, width: 345, height: 276 });
  const pointOf = (row: number): string => {
    const { x, y } = shown.at(frames.data[6 * row], frames.data[6 * row + 1]);
    return `${x} ${y}`;
  };
  return { mark: shown.mark, descriptors, pointOf };
}

export async function matchByLiop(): Promise<Finding> {
  const front = await describe("wall-front.jpg", 10);
  const side = await describe("wall-side.jpg", 365);
  const { pairs } = matchDescriptors(front.descriptors, side.descriptors, { maxRatio: 0.7, mutual: true });
  const count = Math.min(MOST_LINES, pairs.rows);
  const lines = Array.from({ length: count }, (_, line) => {
    const row = Math.floor((line * pairs.rows) / count);
    const from = front.pointOf(pairs.data[2 * row]);
    const to = side.pointOf(pairs.data[2 * row + 1]);
    return `<g stroke="${YELLOW}" stroke-linecap="round"><path d="M${from}L${to}"/><path d="M${from}h0M${to}h0" stroke-width="6"/></g>`;
  });
  return {
    summary: `LIOP gives ${pairs.rows} matches between two photos of a wall.`,
    marks: [front.mark, side.mark, ...lines],
  };
}
