import { VlError } from "@vl/core";
import { checkOptionNames, integerOption, reject } from "@vl/core/authoring";
import { bitmapOfFile, fetchFile } from "./files";
import { pixelsOfBitmap } from "./pixels";
import type { DecodedImage, ImageSource, ReadImageOptions } from "./types";

function checkHasPixels(source: CanvasImageSource | ImageData): void {
  const { videoWidth, naturalWidth, displayWidth, width, readyState, play } = Object(source);
  // A video knows its size before it has a frame.
  if ((videoWidth ?? naturalWidth ?? displayWidth ?? width) > 0 && !(readyState < 2)) return;
  reject(
    "INVALID_INPUT",
    "source",
    "a Blob, a URL, or a video, canvas or img with pixels",
    source,
    play && "Await play() first.",
  );
}

async function read(source: ImageSource, maxSide: number, signal?: AbortSignal): Promise<DecodedImage> {
  const isAddress = typeof source === "string" || source instanceof URL;
  if (isAddress || source instanceof Blob) {
    const file = isAddress ? await fetchFile(source, signal) : source;
    return pixelsOfBitmap(await bitmapOfFile(file), maxSide, signal);
  }
  // An img may still be loading.
  if ((source as HTMLImageElement)?.decode) await (source as HTMLImageElement).decode();
  checkHasPixels(source);
  return pixelsOfBitmap(await createImageBitmap(source), maxSide, signal);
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
  return new Promise((resolve, fail) => {
    checkOptionNames(options, ["maxSide", "signal"]);
    const { maxSide = Infinity, signal } = options;
    integerOption("maxSide", maxSide, 1, Infinity);
    signal?.throwIfAborted();
    const abort = (): void => fail(signal?.reason);
    signal?.addEventListener("abort", abort);
    read(source, maxSide, signal)
      .then(resolve, (error) => fail(explained(error)))
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}
