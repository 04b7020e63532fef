import { VlError } from "@vl/core";
import { checkOptionNames, integerOption } from "@vl/core/authoring";
import { bitmapOfFile, fetchFile } from "./files";
import { fitted, sizeOf } from "./sizes";
import type { DecodedImage, ImageSource, ReadImageOptions, Size } from "./types";

/** The source is drawn on white, as a viewer shows a transparent image. */
function pixelsOf(source: CanvasImageSource, original: Size, maxSide: number): DecodedImage {
  const { width, height } = fitted(original, maxSide);
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = "high";
  context.drawImage(source, 0, 0, width, height);
  return { data: context.getImageData(0, 0, width, height).data, width, height, channels: 4, original };
}

function pixelsOfBitmap(bitmap: ImageBitmap, original: Size, maxSide: number): DecodedImage {
  try {
    return pixelsOf(bitmap, original, maxSide);
  } finally {
    bitmap.close();
  }
}

async function read(source: ImageSource, maxSide: number, signal?: AbortSignal): Promise<DecodedImage> {
  const isAddress = typeof source === "string" || source instanceof URL;
  if (isAddress || source instanceof Blob) {
    const file = isAddress ? await fetchFile(source, signal) : source;
    const { bitmap, original } = await bitmapOfFile(file, maxSide);
    return pixelsOfBitmap(bitmap, original, maxSide);
  }
  if (source instanceof ImageData)
    return pixelsOfBitmap(await createImageBitmap(source), sizeOf(source), maxSide);
  // An img may still be loading.
  if ((source as HTMLImageElement)?.decode) await (source as HTMLImageElement).decode();
  return pixelsOf(source, sizeOf(source), maxSide);
}

function explained(cause: unknown): VlError {
  if (cause instanceof VlError) return cause;
  const { name, message } = cause as Error;
  if (name === "RangeError")
    return new VlError("LIMIT_EXCEEDED", "The image is too large for this browser. Pass maxSide.", { cause });
  const text = name === "SecurityError" ? "it is from another origin, and needs CORS" : message;
  return new VlError(
    name === "EncodingError" ? "INVALID_FILE" : "INVALID_INPUT",
    `source cannot be read: ${text}`,
    { cause },
  );
}

/**
 * The upright, opaque pixels of a file, a URL, a video's current frame, a canvas or an img. It works in a worker too.
 * @example const image = await readImage(input.files[0], { maxSide: 1600 });
 */
export function readImage(source: ImageSource, options: ReadImageOptions = {}): Promise<DecodedImage> {
  return new Promise((resolve, reject) => {
    checkOptionNames(options, ["maxSide", "signal"]);
    const { maxSide = Infinity, signal } = options;
    integerOption("maxSide", maxSide, 1, Infinity);
    signal?.throwIfAborted();
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    read(source, maxSide, signal)
      .then(resolve, (error) => reject(explained(error)))
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}
