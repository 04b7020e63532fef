import { extname } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import sharp, { type Sharp } from "sharp";
import type { Picture } from "../io/image";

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

export function drawOption(description: string): Option {
  return new Option("--draw <file.png>", description).argParser((path) => {
    if (FORMATS[extname(path).toLowerCase()]) return path;
    throw new InvalidArgumentError("The name must end in .png, .jpg or .webp.");
  });
}

/** A picture in 8 bits, ready to draw on. */
export function canvasOf({ data, width, height, channels, maxValue }: Picture): Sharp {
  const bytes = new Uint8ClampedArray(data.length);
  for (let i = 0; i < data.length; i++) bytes[i] = (data[i] * 255) / maxValue;
  return sharp(bytes, { raw: { width, height, channels: channels as 1 | 3 }, limitInputPixels: false });
}

/** Encodes in the format that the file's name asks for. */
export function encodeAs(path: string, canvas: Sharp): Promise<Buffer> {
  return canvas.toFormat(FORMATS[extname(path).toLowerCase()]).toBuffer();
}

/** Outlines of one colour, as SVG path data in pixel coordinates. */
export interface Strokes {
  colour: string;
  shapes: string[];
}

export function ellipseShape(
  x: number,
  y: number,
  radiusX: number,
  radiusY: number,
  rotation: number,
): string {
  // A region one pixel thick has no radius across, and should still show.
  const [long, short] = [Math.max(radiusX, 0.5), Math.max(radiusY, 0.5)];
  const end = (side: number): string =>
    `${(x + side * long * Math.cos(rotation)).toFixed(3)} ${(y + side * long * Math.sin(rotation)).toFixed(3)}`;
  const arc = `A${long.toFixed(3)} ${short.toFixed(3)} ${((rotation * 180) / Math.PI).toFixed(2)} 0 1`;
  return `M${end(1)}${arc} ${end(-1)}${arc} ${end(1)}Z`;
}

export function drawStrokes(picture: Picture, layers: Strokes[]): Sharp {
  const { width, height } = picture;
  const paths = layers.flatMap(({ colour, shapes }) =>
    Array.from({ length: Math.ceil(shapes.length / SHAPES_PER_PATH) }, (_, part) => {
      const data = shapes.slice(part * SHAPES_PER_PATH, (part + 1) * SHAPES_PER_PATH).join("");
      return `<path stroke="${colour}" d="${data}"/>`;
    }),
  );
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="-0.5 -0.5 ${width} ${height}" ` +
    `fill="none" stroke-width="${Math.max(1, Math.min(width, height) / 900)}">${paths.join("")}</svg>`;
  return canvasOf(picture).composite([{ input: Buffer.from(svg), unlimited: true, limitInputPixels: false }]);
}

/** Two pictures as one of 8-bit RGB. */
export function sideBySide(left: Picture, right: Picture): Picture {
  const [width, height] = [left.width + right.width, Math.max(left.height, right.height)];
  const data = new Uint8Array(width * height * 3);
  for (const [picture, offset] of [
    [left, 0],
    [right, left.width],
  ] as const) {
    for (let y = 0, from = 0; y < picture.height; y++) {
      for (let x = 0, to = 3 * (y * width + offset); x < picture.width; x++, from += picture.channels) {
        for (let channel = 0; channel < 3; channel++)
          data[to++] = (255 * picture.data[from + (channel % picture.channels)]) / picture.maxValue;
      }
    }
  }
  return { data, width, height, channels: 3, maxValue: 255 };
}
