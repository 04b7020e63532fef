import type { Matrix } from "@vl/core";
import type { Hit } from "@vl/jobs";
import { inverse, type Picture, zoomOf } from "@vl/node/internal";
import type { Sharp } from "sharp";
import { BLUE, blankPicture, drawStrokes, paste, type Strokes, YELLOW } from "../draw/canvas";
import { zoomed } from "../images/coordinates";
import { thumbnailOf } from "../images/thumbnail";

const COLOURS = [YELLOW, BLUE, "#ff5ad2", "#5dff6b"];
const UNVERIFIED = "#707070";
const WEIGHT = 3;
const LEAST_CELL = 160;

/** The query, and beside it the best hits. A verified one has a frame of the colour that outlines it in the query. */
export async function drawHits(
  query: Picture,
  hits: Hit[],
  outlineOf: (hit: Hit) => Promise<Matrix<Float64Array> | null>,
): Promise<Sharp> {
  const best = hits.slice(0, COLOURS.length);
  const cell = Math.max(LEAST_CELL, Math.floor(query.height / 2));
  const margin = Math.round(cell / 25);
  const canvas = blankPicture(
    query.width + cell * Math.ceil(best.length / 2),
    Math.max(query.height, cell * Math.min(2, best.length)),
  );
  const zoom = inverse(zoomOf(query));
  const outlines = (await Promise.all(best.map(outlineOf))).map((outline, rank): Strokes => {
    const corners = outline?.data.map((value, at) => zoomed(value, zoom[at % 2]));
    return { colour: COLOURS[rank], weight: WEIGHT, shapes: corners ? [`M${corners.join(" ")}Z`] : [] };
  });
  // Drawn on the query alone, so that an outline cannot run across the hits.
  const { data, info } = await drawStrokes(query, outlines.reverse())
    .removeAlpha()
    .toColourspace("srgb")
    .raw()
    .toBuffer({ resolveWithObject: true });
  paste(canvas, { data, width: info.width, height: info.height, channels: 3, maxValue: 255 });
  const frames: Strokes[] = [];
  for (const [rank, { id, verified }] of best.entries()) {
    const side = cell - 2 * margin;
    const thumbnail = (await thumbnailOf(id, side)) ?? blankPicture(side, side);
    const { width, height } = thumbnail;
    const left = query.width + cell * (rank >> 1) + ((cell - width) >> 1);
    const top = cell * (rank & 1) + ((cell - height) >> 1);
    paste(canvas, thumbnail, left, top);
    frames.push({
      colour: verified ? COLOURS[rank] : UNVERIFIED,
      weight: WEIGHT,
      shapes: [`M${left} ${top}h${width}v${height}h${-width}Z`],
    });
  }
  return drawStrokes(canvas, frames);
}
