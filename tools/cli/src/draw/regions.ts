import {
  type MserInput,
  type Polarity,
  type Region,
  regionEllipse,
  regionLabels,
  regionPixels,
} from "@vl/mser";
import { type Note, type Picture, type Size, toBytes } from "@vl/node/internal";
import type { Sharp } from "sharp";
import {
  BLUE,
  canvasOf,
  drawStrokes,
  ellipseShape,
  inColour,
  paintEdges,
  paintPixels,
  YELLOW,
} from "./canvas";
import { type DrawFlags, visible } from "./visible";

const COLOURS: [Polarity, string][] = [
  ["dark", YELLOW],
  ["bright", BLUE],
];
const BOX_PIXELS_PER_INK = 50;
const MOST_SLICES = 16;

/** The pixels of a region that touch others. */
function outlineOf(levels: MserInput & Size, region: Region): number[] {
  const pixels = regionPixels(levels, region);
  const { width } = levels;
  let above = 0;
  let below = 0;
  return Array.from(
    pixels.filter((pixel, at) => {
      while (pixels[above] < pixel - width) above++;
      while (pixels[below] < pixel + width) below++;
      return (
        pixels[at - 1] !== pixel - 1 ||
        pixels[at + 1] !== pixel + 1 ||
        pixels[above] !== pixel - width ||
        pixels[below] !== pixel + width
      );
    }),
  );
}

/** `levels` is what the regions were found in. */
export function drawRegions(
  picture: Picture,
  levels: MserInput & Size,
  all: Region[],
  flags: DrawFlags & { outlines?: boolean },
  note: Note,
): Sharp {
  const outlines = new Map<Region, number[]>();
  const traced = (region: Region): number[] =>
    outlines.get(region) ?? (outlines.set(region, outlineOf(levels, region)).get(region) as number[]);
  const lengthOf = (region: Region, most: number): number => {
    const [xx, , yy] = region.covariance;
    if (!flags.outlines) return 2 * Math.PI * (Math.sqrt(2 * (xx + yy)) + 1);
    const { min, max } = region.bounds;
    // Tracing takes time by the bounding box, so a box costs ink too.
    const boxCost = ((max[0] - min[0]) * (max[1] - min[1])) / BOX_PIXELS_PER_INK;
    return boxCost > most ? boxCost : Math.max(boxCost, traced(region).length);
  };
  const marks = {
    items: all.toSorted((a, b) => a.variation - b.variation || b.area - a.area),
    noun: ["region", "regions"] as [string, string],
    choice: "the most stable of those that can be seen",
    flag: "--min-pixels",
    radiusOf: ({ area }: Region): number => Math.sqrt(area / Math.PI),
    lengthOf,
  };
  const regions = visible(picture, marks, flags, note);
  const of = (polarity: Polarity): Region[] => regions.filter((region) => region.polarity === polarity);
  if (flags.outlines) {
    const canvas = inColour(picture);
    for (const [polarity, colour] of COLOURS) paintPixels(canvas, of(polarity).flatMap(traced), colour);
    return canvasOf(canvas);
  }
  const shapeOf = (region: Region): string => {
    const { x, y, radiusX, radiusY, rotation } = regionEllipse(region);
    return ellipseShape(x, y, radiusX, radiusY, rotation);
  };
  return drawStrokes(
    picture,
    COLOURS.map(([polarity, colour]) => ({ colour, shapes: of(polarity).map(shapeOf) })),
  );
}

/** Evenly spaced slices of a volume in a grid, with the regions' outlines. */
export function drawSlices(
  volume: { data: Uint8Array | Uint16Array; dims: number[] },
  regions: Region[],
  note: Note,
): Sharp {
  const [width, height, depth] = volume.dims;
  const count = Math.min(depth, MOST_SLICES);
  const across = Math.ceil(Math.sqrt(count));
  const size = { width: across * width, height: Math.ceil(count / across) * height };
  if (count < depth) note(`drew ${count} of its ${depth} slices, evenly spaced`);
  const tiled = <T extends Uint8Array | Uint32Array>(values: T, sheet: T): T => {
    for (let tile = 0; tile < count; tile++) {
      const from = Math.floor(((tile + 0.5) * depth) / count) * width * height;
      const to = Math.floor(tile / across) * height * size.width + (tile % across) * width;
      for (let y = 0; y < height; y++)
        sheet.set(values.subarray(from + y * width, from + (y + 1) * width), to + y * size.width);
    }
    return sheet;
  };
  const bytes = toBytes({
    data: volume.data,
    width,
    height: height * depth,
    channels: 1,
    maxValue: 256 ** volume.data.BYTES_PER_ELEMENT - 1,
  }).data;
  const canvas = inColour({
    data: tiled<Uint8Array>(bytes, new Uint8Array(size.width * size.height)),
    ...size,
    channels: 1,
    maxValue: 255,
  });
  for (const [polarity, colour] of COLOURS) {
    const labels = regionLabels(
      volume,
      regions.filter((region) => region.polarity === polarity),
    );
    paintEdges(canvas, tiled(labels, new Uint32Array(size.width * size.height)), colour);
  }
  return canvasOf(canvas);
}
