// Lays out photos and marks as SVG, and renders that.
import type { Image, Matrix } from "@vl/core";
import type { Box } from "@vl/jobs";
import sharp, { type Channels } from "sharp";

export type Pixels = Required<Image<Uint8Array>>;

/** What a job found, in words and as SVG elements on the sheet. */
export interface Finding {
  summary: string;
  marks: string[];
}

export interface Placed {
  mark: string;
  scale: number;
  /** From the photo's pixels to the sheet. */
  at(x: number, y: number): { x: number; y: number };
}

export const SHEET = { width: 720, height: 400 };
export const YELLOW = "#ffd21f";
export const BLUE = "#38d9ff";
const GREY = "#a3aebc";

/** Fills a rectangle of the sheet with the middle of a photo. */
export async function place(photo: Pixels, area: Box, opacity = 1): Promise<Placed> {
  const { width, height } = area;
  const raw = { width: photo.width, height: photo.height, channels: photo.channels as Channels };
  const png = await sharp(photo.data, { raw }).resize(width, height).png({ compressionLevel: 0 }).toBuffer();
  const scale = Math.max(width / photo.width, height / photo.height);
  return {
    mark: `<image x="${area.x}" y="${area.y}" width="${width}" height="${height}" opacity="${opacity}" href="data:image/png;base64,${png.toString("base64")}"/>`,
    scale,
    at: (x, y) => ({
      x: area.x + width / 2 + scale * (x + 0.5 - photo.width / 2),
      y: area.y + height / 2 + scale * (y + 0.5 - photo.height / 2),
    }),
  };
}

export function rectangle({ x, y, width, height }: Box, colour = YELLOW): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="3" fill="none" stroke="${colour}" stroke-width="3"/>`;
}

export function outline(corners: Matrix<Float64Array>, on: Placed): string {
  const points = Array.from({ length: corners.rows }, (_, row) => {
    const { x, y } = on.at(corners.data[2 * row], corners.data[2 * row + 1]);
    return `${x},${y}`;
  });
  return `<polygon points="${points.join(" ")}" fill="none" stroke="${YELLOW}" stroke-width="3" stroke-linejoin="round"/>`;
}

export function arrow(x: number, y: number): string {
  return `<path d="M${x - 5} ${y - 11}l10 11l-10 11" fill="none" stroke="${GREY}" stroke-width="3"/>`;
}

/** Text on a dark tag, whose top left corner is at (x, y). */
export function caption(text: string, x: number, y: number, colour = "white"): string {
  const tag = `<rect x="${x}" y="${y}" width="${12 + 9.1 * text.length}" height="23" fill="#101317" opacity="0.85"/>`;
  return `${tag}<text x="${x + 6}" y="${y + 17}" font-family="monospace" font-size="15" fill="${colour}">${text}</text>`;
}

export async function saveSheet(marks: string[], path: string): Promise<void> {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${SHEET.width}" height="${SHEET.height}">${marks.join("")}</svg>`;
  await sharp(Buffer.from(svg))
    .flatten({ background: "#101317" })
    .jpeg({ quality: 78, chromaSubsampling: "4:4:4", mozjpeg: true })
    .toFile(path);
}
