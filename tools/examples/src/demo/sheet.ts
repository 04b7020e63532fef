// Lays out photos and marks as SVG, and renders that.
import type { Image, Matrix } from "@vl/core";
import sharp, { type Channels } from "sharp";

export type Pixels = Required<Image<Uint8Array>>;

/** What a job found, in words and as SVG elements on the sheet. */
export interface Finding {
  summary: string;
  marks: string[];
}

export interface Placed {
  mark: string;
  /** From the photo's pixels to the sheet. */
  at(x: number, y: number): [x: number, y: number];
}

export const SHEET = { width: 720, height: 400 };
export const YELLOW = "#ffd21f";
export const BLUE = "#38d9ff";

/** Fills a rectangle of the sheet with the middle of a photo. */
export async function place(
  photo: Pixels,
  [left, top, width, height]: number[],
  opacity = 1,
): Promise<Placed> {
  const raw = { width: photo.width, height: photo.height, channels: photo.channels as Channels };
  const png = await sharp(photo.data, { raw }).resize(width, height).png({ compressionLevel: 0 }).toBuffer();
  const scale = Math.max(width / photo.width, height / photo.height);
  return {
    mark: `<image x="${left}" y="${top}" width="${width}" height="${height}" opacity="${opacity}" href="data:image/png;base64,${png.toString("base64")}"/>`,
    at: (x, y) => [
      left + width / 2 + scale * (x + 0.5 - photo.width / 2),
      top + height / 2 + scale * (y + 0.5 - photo.height / 2),
    ],
  };
}

export function rectangle([x, y, width, height]: number[], colour = YELLOW): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="3" fill="none" stroke="${colour}" stroke-width="3"/>`;
}

export function outline(corners: Matrix<Float64Array>, on: Placed): string {
  const points = Array.from({ length: corners.rows }, (_, row) =>
    on.at(corners.data[2 * row], corners.data[2 * row + 1]),
  );
  return `<polygon points="${points.join(" ")}" fill="none" stroke="${YELLOW}" stroke-width="3" stroke-linejoin="round"/>`;
}

export function arrow(x: number, y: number): string {
  return `<path d="M${x - 5} ${y - 11}l10 11l-10 11" fill="none" stroke="#a3aebc" stroke-width="3"/>`;
}

export async function saveSheet(marks: string[], path: string): Promise<void> {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${SHEET.width}" height="${SHEET.height}">${marks.join("")}</svg>`;
  await sharp(Buffer.from(svg))
    .flatten({ background: "#101317" })
    .jpeg({ quality: 80, chromaSubsampling: "4:4:4", mozjpeg: true })
    .toFile(path);
}
