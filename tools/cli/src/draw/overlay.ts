import { toGray } from "@vl/core";
import { type TransformLike, transformPoints } from "@vl/geometry";
import type { Alignment } from "@vl/jobs";
import { type Picture, type Size, toBytes } from "@vl/node/internal";
import type { Sharp } from "sharp";
import { blankPicture, drawStrokes, YELLOW } from "./canvas";

const RED = "#ff2020";
const CROSSES_PER_SIDE = 110;

/** The edge of an image of this size, where `matrix` takes it; nothing if a horizon cuts it. */
export function outlineShape({ width, height }: Size, matrix: TransformLike): string {
  const corners = [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ].map(([x, y]) => [x - 0.5, y - 0.5]);
  const { data } = transformPoints(matrix, corners);
  const side = (corner: number, axis: number): number =>
    data[(2 * corner + 2 + axis) % 8] - data[(2 * corner + axis) % 8];
  const turns = corners.map((_, corner) =>
    Math.sign(side(corner, 0) * side(corner + 1, 1) - side(corner, 1) * side(corner + 1, 0)),
  );
  return turns.every((turn) => turn === turns[0])
    ? `M${Array.from(data, (value) => value.toFixed(1)).join(" ")}Z`
    : "";
}

function crossShapes(
  { data, rows }: Required<Alignment>["disagreements"],
  { width, height }: Size,
): string[] {
  const side = Math.max(width, height) / CROSSES_PER_SIDE;
  return Array.from({ length: rows }, (_, row) => {
    const corner = `${(data[2 * row] - side / 2).toFixed(1)} ${(data[2 * row + 1] - side / 2).toFixed(1)}`;
    return `M${corner}l${side} ${side}m0 ${-side}l${-side} ${side}`;
  });
}

/** The fixed picture in green and the moved one in magenta, which make grey where their brightness is the same. */
export function drawOverlay(
  aligned: Picture,
  fixed: Picture,
  moving: Size,
  { matrix, disagreements }: Required<Alignment>,
): Sharp {
  const moved = toGray(toBytes(aligned)).data;
  const still = toGray(toBytes(fixed)).data;
  const canvas = blankPicture(fixed.width, fixed.height);
  // Exposures differ, so the moved one is brought to the other's brightness.
  let movedSum = 1;
  let stillSum = 1;
  for (let at = 0; at < moved.length; at++) {
    movedSum += moved[at];
    if (moved[at] > 0) stillSum += still[at];
  }
  for (let at = 0; at < moved.length; at++) {
    const isCovered = moved[at] > 0;
    canvas.data[3 * at + 1] = isCovered ? still[at] : still[at] / 2;
    canvas.data[3 * at] = canvas.data[3 * at + 2] = isCovered
      ? Math.min(255, (moved[at] * stillSum) / movedSum)
      : still[at] / 2;
  }
  return drawStrokes(canvas, [
    { colour: YELLOW, shapes: [outlineShape(moving, matrix)] },
    { colour: RED, weight: 1.5, shapes: crossShapes(disagreements, fixed) },
  ]);
}
