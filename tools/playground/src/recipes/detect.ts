import type { Image } from "@vl/core";
import type { Box, HogDetector } from "@vl/hog";
import { encodeHogDetector, hogDetect } from "@vl/hog";
import type { Example } from "@vl/jobs";
import { trainDetector } from "@vl/jobs";
import type { OnProgress, Options } from "../views/types";

type Trained = { detector: HogDetector; file: Uint8Array<ArrayBuffer> };

export function train(examples: Example[], onProgress: OnProgress): Trained {
  // examples is [{ image, boxes: [{ x, y, width, height }, …] }, …], and an image is ImageData.
  const { detector } = trainDetector(examples, { onProgress });
  const file = encodeHogDetector(detector); // the download; decodeHogDetector(file) opens it
  return { detector, file };
}

export function detect(detector: HogDetector, image: Image, options: Options): (Box & { score: number })[] {
  const detections = hogDetect(image, detector, options); // boxes with scores, the best first
  return detections;
}
