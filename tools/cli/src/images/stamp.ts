// The command's own pictures carry a stamp, so that it may write over them and not over a photo.
import { readFile } from "node:fs/promises";
import { sharp } from "@vl/node/internal";
import type { Sharp } from "sharp";

const STAMP = 'xmp:CreatorTool="vl"';
export const STAMP_XMP: string = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" ${STAMP}/></rdf:RDF></x:xmpmeta>`;
// How far a sample may move in a lossy file.
const NOISE = 12;

export function stamped(canvas: Sharp): Sharp {
  return canvas.withXmp(STAMP_XMP);
}

/**
 * Version 0.1 stamped nothing. Its drawings are their input with strokes on it: a pixel is as it was, or else
 * has moved towards yellow or blue.
 */
async function isUnstampedDrawing(bytes: Buffer, input: string): Promise<boolean> {
  const rgbOf = (file: Buffer): Sharp =>
    sharp(file, { autoOrient: true, ignoreIcc: true })
      .flatten({ background: "white" })
      .toColourspace("srgb")
      .raw();
  const drawn = await rgbOf(bytes).toBuffer();
  const plain = await rgbOf(await readFile(input)).toBuffer();
  if (drawn.length !== plain.length) return false;
  let changed = 0;
  let stroked = 0;
  for (let at = 0; at < drawn.length; at += 3) {
    const red = drawn[at] - plain[at];
    const green = drawn[at + 1] - plain[at + 1];
    const blue = drawn[at + 2] - plain[at + 2];
    if (Math.max(Math.abs(red), Math.abs(green), Math.abs(blue)) <= NOISE) continue;
    changed++;
    // Both colours have a green of 210, and far more red than blue or the reverse.
    if (
      Math.abs(drawn[at + 1] - 210) <= Math.abs(plain[at + 1] - 210) + NOISE &&
      Math.abs(red - blue) > NOISE / 2
    )
      stroked++;
  }
  return changed > 0 && changed < drawn.length / 4 && stroked > 0.8 * changed;
}

/** Whether the command drew the picture at `path`, perhaps from `input`. */
export async function isOwnDrawing(path: string, input: string): Promise<boolean> {
  try {
    const bytes = await readFile(path);
    const { xmp, exif, icc } = await sharp(bytes).metadata();
    return xmp ? xmp.includes(STAMP) : !exif && !icc && (await isUnstampedDrawing(bytes, input));
  } catch {
    return false;
  }
}
