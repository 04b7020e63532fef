// Results as strokes. vl puts the centres of pixels at whole numbers, and a canvas their corners.
import type { Matrix, MatrixLike } from "@vl/core";
import { checkMatrix, integerOption, reject } from "@vl/core/authoring";
import { withPen } from "./pen";
import type { Box, BoxStyle, Context, MatchStyle, Placement, Style } from "./types";

type Rows = MatrixLike<Float64Array | Float32Array>;

const HALF = 0.5;
const MATCHES_SHOWN = 40;
const RADIUS_IN_SCALES = 2;

function rowsOf(name: string, given: Rows, leastColumns: number): ArrayLike<number>[] {
  const { data, rows, cols }: Matrix<Float64Array | Float32Array> = checkMatrix(name, given, [
    Float64Array,
    Float32Array,
  ] as never);
  if (rows > 0 && cols < leastColumns)
    reject("INVALID_INPUT", `${name}.cols`, `at least ${leastColumns}`, cols);
  return Array.from({ length: rows }, (_, row) => data.subarray(row * cols, (row + 1) * cols));
}

function drawCaption(context: Context, { x, y, label, score }: Box, unit: number): void {
  const text = [label, score?.toFixed(2)].filter(Boolean).join(" ");
  if (!text) return;
  const top = Math.max(0, y - 8 * unit);
  context.save();
  context.font = `${6.5 * unit}px system-ui, sans-serif`;
  context.fillRect(x - unit / 2, top, context.measureText(text).width + 3 * unit, 8 * unit);
  context.fillStyle = "black";
  context.fillText(text, x + unit, top + 6.5 * unit);
  context.restore();
}

/**
 * Outlines boxes, such as those of `hogDetect`, with their scores.
 * @example drawBoxes(context, detections, { color: "red" });
 */
export function drawBoxes(context: Context, boxes: readonly Box[], style: BoxStyle = {}): void {
  if (!Array.isArray(boxes)) reject("INVALID_INPUT", "boxes", "an array of { x, y, width, height }", boxes);
  withPen(context, style, ["captions"], (lineWidth) => {
    for (const box of boxes) {
      context.strokeRect(box.x, box.y, box.width, box.height);
      if (style.captions !== false) drawCaption(context, box, lineWidth);
    }
  });
}

/**
 * Joins points, a row each, in a closed outline. It draws nothing for null, which `hitOutline` may give.
 * @example drawOutline(context, hitOutline(collection, hit));
 */
export function drawOutline(context: Context, corners: Rows | null, style: Style = {}): void {
  const points = corners === null ? [] : rowsOf("corners", corners, 2);
  withPen(context, style, [], () => {
    context.beginPath();
    for (const point of points) context.lineTo(point[0] + HALF, point[1] + HALF);
    context.closePath();
    context.stroke();
  });
}

function placed(
  { x = 0, y = 0, scale = 1 }: Placement,
  column: number,
  row: number,
): { x: number; y: number } {
  return { x: x + scale * (column + HALF), y: y + scale * (row + HALF) };
}

/**
 * Joins the two ends of each match: an alignment's, or rows of x and y in the moving image and then in the fixed one.
 * @example drawMatches(context, alignment, { fixed: { x: moving.width } }); // side by side
 */
export function drawMatches(
  context: Context,
  result: Rows | { matches: Rows } | null,
  style: MatchStyle = {},
): void {
  const given = (result as { matches?: Rows })?.matches ?? (result as Rows | null);
  const matches = given === null ? [] : rowsOf("matches", given, 4);
  withPen(context, style, ["moving", "fixed", "limit"], (lineWidth) => {
    const { moving = {}, fixed = {}, limit = MATCHES_SHOWN } = style;
    const step = Math.max(1, Math.ceil(matches.length / integerOption("limit", limit, 1, Infinity)));
    context.lineWidth = lineWidth / 2;
    for (let row = 0; row < matches.length; row += step) {
      const match = matches[row];
      const ends = [placed(moving, match[0], match[1]), placed(fixed, match[2], match[3])];
      context.beginPath();
      for (const { x, y } of ends) context.lineTo(x, y);
      context.stroke();
      for (const { x, y } of ends) {
        context.beginPath();
        context.arc(x, y, 1.5 * lineWidth, 0, 2 * Math.PI);
        context.fill();
      }
    }
  });
}

/** The 2 × 2 matrix, by rows, that takes the unit circle to a frame's outline. */
function shapeOf(frame: ArrayLike<number>): number[] {
  if (frame.length === 6) return [frame[2], frame[3], frame[4], frame[5]];
  const radius = RADIUS_IN_SCALES * (frame[2] ?? 1);
  const cosine = radius * Math.cos(frame[3] ?? 0);
  const sine = radius * Math.sin(frame[3] ?? 0);
  return [cosine, -sine, sine, cosine];
}

/**
 * Draws keypoints. Rows of x, y, scale and angle become circles of twice the scale, with a line for the direction.
 * Rows of x, y and a 2 × 2 matrix become ellipses.
 * @example drawFrames(context, sift(image, { maxFeatures: 200 }));
 */
export function drawFrames(context: Context, result: Rows | { frames: Rows }, style: Style = {}): void {
  const frames = rowsOf("frames", (result as { frames?: Rows })?.frames ?? (result as Rows), 2);
  withPen(context, style, [], () => {
    for (const frame of frames) {
      const [a11, a12, a21, a22] = shapeOf(frame);
      // Only the path is transformed, so the stroke keeps its width.
      context.save();
      context.transform(a11, a21, a12, a22, frame[0] + HALF, frame[1] + HALF);
      context.beginPath();
      if (frame.length > 3) context.moveTo(0, 0);
      context.arc(0, 0, 1, 0, 2 * Math.PI);
      context.restore();
      context.stroke();
    }
  });
}
