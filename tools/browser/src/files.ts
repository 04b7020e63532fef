// Files become bitmaps, which the browser decodes and shrinks off the page's thread.
import { VlError } from "@vl/core";
import { fitted, sizeOf } from "./sizes";
import type { Size } from "./types";

export async function fetchFile(url: string | URL, signal?: AbortSignal): Promise<Blob> {
  const response = await fetch(url, { signal }).catch(() => undefined);
  if (response?.ok) return response.blob();
  throw new VlError(
    "INVALID_FILE",
    `Cannot fetch ${url}: ${response?.status ?? "check the network and CORS"}.`,
  );
}

async function undecodable(file: Blob): Promise<never> {
  const head = await file.slice(0, 12).text();
  const format = /ftyp(he[iv]|m[is]f1)/.test(head) ? "HEIC" : /^(II\*|MM\0\*)/.test(head) ? "TIFF" : "";
  const fault = format
    ? `is ${format}, which this browser cannot decode`
    : "is not an image that this browser can decode";
  const { name } = file as File;
  throw new VlError("INVALID_FILE", `${name ? `“${name}”` : "The file"} ${fault}. Use JPEG, PNG or WebP.`);
}

/** An img learns its upright size from the header alone. A worker has none, and a policy may block it. */
function sizeInHeader(file: Blob): Promise<Size | undefined> {
  return new Promise((resolve) => {
    if (typeof Image !== "function") return resolve(undefined);
    const img = new Image();
    img.onload = img.onerror = (): void => {
      URL.revokeObjectURL(img.src);
      resolve(img.naturalWidth ? sizeOf(img) : undefined);
    };
    img.src = URL.createObjectURL(file);
  });
}

/** The bitmap may be larger than `maxSide`. Samples are used as stored, whatever the colour profile, as in Node. */
export async function bitmapOfFile(
  file: Blob,
  maxSide: number,
): Promise<{ bitmap: ImageBitmap; original: Size }> {
  const known = maxSide < Infinity ? await sizeInHeader(file) : undefined;
  const wanted = known && fitted(known, maxSide);
  const bitmap = await createImageBitmap(file, {
    colorSpaceConversion: "none",
    resizeWidth: wanted?.width,
    resizeHeight: wanted?.height,
    resizeQuality: "high",
  }).catch(() => undecodable(file));
  return { bitmap, original: known ?? sizeOf(bitmap) };
}
