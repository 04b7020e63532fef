import type { Detection, HogDetector } from "@vl/hog";
import type { Evaluation } from "@vl/jobs";
import { type Picture, sharp } from "@vl/node/internal";
import type { Sharp } from "sharp";
import { BLUE, canvasOf, svg, YELLOW } from "./canvas";
import { glyphPicture } from "./glyphs";
import { strokeWidth } from "./visible";

// More boxes than this hide the photo.
const MOST_BOXES = 300;
const LEFT = 70;
const TOP = 50;
const SIDE = 440;

function overlaid(picture: Picture, parts: string[]): Sharp {
  const input = svg(picture.width, picture.height, parts);
  return canvasOf(picture).composite([{ input, unlimited: true, limitInputPixels: false }]);
}

/** Outlines the best detections, each under its score. */
export function drawDetections(picture: Picture, detections: Detection[]): Sharp {
  const stroke = 2 * strokeWidth(picture);
  const font = 6 * stroke;
  const parts = detections
    .slice(0, MOST_BOXES)
    .reverse()
    .map(({ x, y, width, height, score }) => {
      const text = score.toFixed(2);
      const top = Math.max(0, y - 1.25 * font);
      return (
        `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="none" stroke="${YELLOW}" stroke-width="${stroke}"/>` +
        `<rect x="${x - stroke / 2}" y="${top}" width="${0.64 * font * text.length}" height="${1.25 * font}" fill="${YELLOW}"/>` +
        `<text x="${x + stroke / 2}" y="${top + font}" font-size="${font}">${text}</text>`
      );
    });
  return overlaid(picture, parts);
}

/** The edges that speak for the object, as glyphs, with the object's outline. */
export function drawTemplate({ template, box, cellSize }: HogDetector): Sharp {
  const glyphs = glyphPicture({ ...template, data: template.data.map((weight) => Math.max(0, weight) ** 2) });
  const zoom = glyphs.width / template.width / cellSize;
  const x = box.x * zoom;
  const y = box.y * zoom;
  const width = box.width * zoom;
  const height = box.height * zoom;
  return overlaid(glyphs, [
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="none" stroke="${BLUE}"/>`,
  ]);
}

/** Plots precision against recall, and marks where the threshold lies. */
export function drawCurve(
  { curve, averagePrecision, precision, recall }: Evaluation,
  threshold: number,
): Sharp {
  const x = (part: number): number => LEFT + part * SIDE;
  const y = (part: number): number => TOP + (1 - part) * SIDE;
  const grid = [0, 0.2, 0.4, 0.6, 0.8, 1].map(
    (tick) =>
      `<path d="M${x(tick)} ${y(0)}V${y(1)}M${x(0)} ${y(tick)}H${x(1)}" stroke="#ddd"/>` +
      `<text x="${x(tick)}" y="${y(0) + 22}">${tick}</text><text x="${x(0) - 22}" y="${y(tick) + 5}">${tick}</text>`,
  );
  // Steps, so that the area below them is the average precision.
  const steps = curve
    .map((point) => `V${y(point.precision).toFixed(1)}H${x(point.recall).toFixed(1)}`)
    .join("");
  const line = `M${x(0)} ${y(curve[0]?.precision ?? 0)}${steps}V${y(0)}`;
  return sharp(
    svg(x(1) + 30, y(0) + 60, [
      '<rect width="100%" height="100%" fill="white"/><g font-size="15" text-anchor="middle">',
      ...grid,
      `<path d="${line}H${x(0)}Z" fill="#0b6bcb" opacity="0.1"/><path d="${line}" fill="none" stroke="#0b6bcb" stroke-width="2.5"/>`,
      `<circle cx="${x(recall)}" cy="${y(precision)}" r="6" fill="#d9480f"/>`,
      `<text x="${x(0)}" y="30" text-anchor="start" fill="#0b6bcb">Average precision ${averagePrecision.toFixed(3)}</text>`,
      `<text x="${x(1)}" y="30" text-anchor="end" fill="#d9480f">● threshold ${threshold}</text>`,
      `<text x="${x(0.5)}" y="${y(0) + 46}">recall</text><text x="${-y(0.5)}" y="22" transform="rotate(-90)">precision</text></g>`,
    ]),
  );
}
