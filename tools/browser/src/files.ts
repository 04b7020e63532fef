// Files become bitmaps, which the browser decodes off the page's thread.
import { VlError } from "@vl/core";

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

/** Upright, and in sRGB. Chromium would block its thread to leave the colour profile out. */
export function bitmapOfFile(file: Blob): Promise<ImageBitmap> {
  return createImageBitmap(file).catch(() => undecodable(file));
}
