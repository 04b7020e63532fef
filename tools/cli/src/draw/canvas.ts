import { extname } from "node:path";
import { descriptorOf, type Picture, sharp, toBytes } from "@vl/node/internal";
import { InvalidArgumentError } from "commander";
import type { Sharp } from "sharp";
import { stamped } from "../images/stamp";
import { OutputOption } from "../io/output-option";
import { strokeWidth } from "./visible";

export const BLUE = "#19d3ff";
export const YELLOW = "#ffd21f";

const FORMATS: Record<string, "png" | "jpeg" | "webp"> = {
  ".png": "png",
  ".jpg": "jpeg",
  ".jpeg": "jpeg",
  ".webp": "webp",
};
// The SVG renderer slows down badly on one very long path.
const SHAPES_PER_PATH = 200;

export function drawOption(description: string): OutputOption {
  return new OutputOption("--draw <file.png>", description, "picture").argParser((path) => {
    if (FORMATS[extname(path).toLowerCase()] || descriptorOf(path) !== undefined) return path;
    throw new InvalidArgumentError("The name must end in .png, .jpg or .webp, or be - for PNG on stdout.");
  });
}

/** A picture in 8 bits, ready to draw on. */
export function canvasOf(picture: Picture): Sharp {
  const { data, width, height, channels } = toBytes(picture);
  return sharp(data, { raw: { width, height, channels: channels as 1 | 3 }, limitInputPixels: false });
}

/** Encodes in the format that the file's name asks for. */
export function encodeAs(path: string, canvas: Sharp): Promise<Buffer> {
  const format = FORMATS[extname(path).toLowerCase()] ?? "png";
  // On a large photo, harder packing takes longer than the analysis and saves little.
  return stamped(canvas)
    .removeAlpha()
    .toFormat(format, { compressionLevel: 1, effort: format === "webp" ? 0 : undefined })
    .toBuffer();
}

/** Outlines of one colour, as SVG path data in pixel coordinates. */
export interface Strokes {
  colour: string;
  shapes: string[];
  /** How many times the usual width. Default 1. */
  weight?: number;
}

export function ellipseShape(
  x: number,
  y: number,
  radiusX: number,
  radiusY: number,
  rotation: number,
): string {
  // A region one pixel thick has no radius across, and should still show.
  const long = Math.max(radiusX, 0.5);
  const short = Math.max(radiusY, 0.5);
  const end = (side: number): string =>
    `${(x + side * long * Math.cos(rotation)).toFixed(3)} ${(y + side * long * Math.sin(rotation)).toFixed(3)}`;
  const arc = `A${long.toFixed(3)} ${short.toFixed(3)} ${((rotation * 180) / Math.PI).toFixed(2)} 0 1`;
  return `M${end(1)}${arc} ${end(-1)}${arc} ${end(1)}Z`;
}

export function drawStrokes(picture: Picture, layers: Strokes[]): Sharp {
  const { width, height } = picture;
  const paths = layers.flatMap(({ colour, shapes, weight = 1 }) =>
    Array.from({ length: Math.ceil(shapes.length / SHAPES_PER_PATH) }, (_, part) => {
      const data = shapes.slice(part * SHAPES_PER_PATH, (part + 1) * SHAPES_PER_PATH).join("");
      return `<path stroke="${colour}" stroke-width="${weight * strokeWidth(picture)}" d="${data}"/>`;
    }),
  );
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="-0.5 -0.5 ${width} ${height}" ` +
    `fill="none">${paths.join("")}</svg>`;
  return canvasOf(picture).composite([{ input: Buffer.from(svg), unlimited: true, limitInputPixels: false }]);
}

/** Copies a picture into one of 8-bit RGB, with its top left corner at `left` and `top`. */
export function paste(canvas: Picture, picture: Picture, left = 0, top = 0): Picture {
  const { data, width, height, channels } = toBytes(picture);
  for (let y = 0; y < height; y++) {
    const row = data.subarray(y * width * channels, (y + 1) * width * channels);
    const start = 3 * ((top + y) * canvas.width + left);
    if (channels === 3) canvas.data.set(row, start);
    else for (let at = 0; at < 3 * width; at++) canvas.data[start + at] = row[(at / 3) | 0];
  }
  return canvas;
}

export function blankPicture(width: number, height: number): Picture {
  return { data: new Uint8Array(width * height * 3), width, height, channels: 3, maxValue: 255 };
}

/** A copy in 8-bit RGB. */
export function inColour(picture: Picture): Picture {
  return paste(blankPicture(picture.width, picture.height), picture);
}

/** Two pictures as one of 8-bit RGB. */
export function sideBySide(left: Picture, right: Picture): Picture {
  return paste(
    paste(blankPicture(left.width + right.width, Math.max(left.height, right.height)), left),
    right,
    left.width,
  );
}

/** Paints a dot as wide as a stroke on each of the pixels. */
export function paintPixels(
  { data, width, height }: Picture,
  pixels: Iterable<number>,
  colour: string,
): void {
  const rgb = Buffer.from(colour.slice(1), "hex");
  const stroke = Math.round(strokeWidth({ width, height }));
  for (const pixel of pixels) {
    const left = (pixel % width) - (stroke >> 1);
    const top = Math.floor(pixel / width) - (stroke >> 1);
    for (let y = Math.max(0, top); y < Math.min(height, top + stroke); y++) {
      for (let x = Math.max(0, left); x < Math.min(width, left + stroke); x++)
        for (let channel = 0; channel < 3; channel++) data[3 * (y * width + x) + channel] = rgb[channel];
    }
  }
}

/** Paints where one label meets another, on the side of the higher one. */
export function paintEdges(canvas: Picture, labels: Uint32Array, colour: string): void {
  const { width, height } = canvas;
  const edges: number[] = [];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const own = labels[at];
      if (
        (x > 0 && labels[at - 1] < own) ||
        (x + 1 < width && labels[at + 1] < own) ||
        (y > 0 && labels[at - width] < own) ||
        (y + 1 < height && labels[at + width] < own)
      )
        edges.push(at);
    }
  }
  paintPixels(canvas, edges, colour);
}

export function svg(width: number, height: number, parts: string[]): Buffer {
  return Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif">${parts.join("")}</svg>`,
  );
}
