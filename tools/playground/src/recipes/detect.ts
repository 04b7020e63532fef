import type { Image } from "@vl/core";
import type { Detection, Example, HogDetector } from "@vl/jobs";
import { encodeHogDetector, hogDetectAsync, trainDetectorAsync } from "@vl/jobs";
import type { Options, Work } from "../views/types";

export type Trained = { detector: HogDetector; file: Uint8Array<ArrayBuffer> };

export async function train(examples: Example[], { signal, onProgress }: Work): Promise<Trained> {
  // examples is [{ image, boxes: [{ x, y, width, height }, …] }, …], with images from readImage of @vl/browser.
  const { detector } = await trainDetectorAsync(examples, { signal, onProgress });
  const file = encodeHogDetector(detector); // the download; decodeHogDetector(file) opens it
  return { detector, file };
}

export async function detect(
  detector: HogDetector,
  image: Image,
  options: Options,
  { signal }: Work,
): Promise<Detection[]> {
  const detections = await hogDetectAsync(image, detector, { ...options, signal }); // the best first
  return detections;
}
