import { HOG_GLYPH_SIZE, type HogFeatures, renderHog } from "@vl/hog";
import sharp, { type Sharp } from "sharp";
import type { Picture } from "../io/image";
import { canvasOf } from "./canvas";

const MAX_PANEL_SIDE = 4200;

/** The picture on the left and its glyphs on the right, at one scale. */
export async function drawGlyphs(picture: Picture, features: HogFeatures, cellSize: number): Promise<Sharp> {
  const glyphs = renderHog(features);
  const brightest = glyphs.data.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const bytes = new Uint8Array(glyphs.data.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 255 * (glyphs.data[i] / brightest);
  const shrink = Math.min(1, MAX_PANEL_SIDE / Math.max(glyphs.width, glyphs.height));
  const scaled = (side: number): number => Math.max(1, Math.round(side * shrink));
  const [left, leftHeight] = [picture.width, picture.height].map((side) =>
    scaled((side * HOG_GLYPH_SIZE) / cellSize),
  );
  const [right, rightHeight] = [glyphs.width, glyphs.height].map(scaled);
  const panel = (canvas: Sharp, width: number, height: number): Promise<Buffer> =>
    canvas.resize(width, height, { fit: "fill" }).png({ compressionLevel: 0 }).toBuffer();
  return sharp({
    create: {
      width: left + right,
      height: Math.max(leftHeight, rightHeight),
      channels: 3,
      background: "black",
    },
  }).composite([
    { input: await panel(canvasOf(picture), left, leftHeight), left: 0, top: 0 },
    {
      input: await panel(canvasOf({ ...glyphs, data: bytes, maxValue: 255 }), right, rightHeight),
      left,
      top: 0,
    },
  ]);
}
