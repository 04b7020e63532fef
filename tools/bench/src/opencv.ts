import { createRequire } from "node:module";
import type { Picture } from "@vl/fixtures";

interface Owned {
  delete(): void;
}

interface OpenCv {
  onRuntimeInitialized: () => void;
  CV_8UC1: number;
  Mat: new (rows: number, cols: number, type: number) => Owned & { data: Uint8Array };
  PointVectorVector: new () => Owned & { size(): number };
  RectVector: new () => Owned & { size(): number };
  MSER: new () => Owned & {
    setPass2Only(only: boolean): void;
    detectRegions(image: Owned, regions: Owned, boxes: Owned): void;
  };
}

/** Loads opencv.js, and returns a function that counts its MSER regions of one polarity. */
export async function loadOpenCvMser(): Promise<(picture: Picture) => number> {
  const cv: OpenCv = createRequire(import.meta.url)("@techstark/opencv-js");
  await new Promise<void>((resolve) => {
    cv.onRuntimeInitialized = resolve;
  });
  return ({ data, width, height }) => {
    const image = new cv.Mat(height, width, cv.CV_8UC1);
    image.data.set(data);
    const detector = new cv.MSER();
    const regions = new cv.PointVectorVector();
    const boxes = new cv.RectVector();
    detector.setPass2Only(true);
    detector.detectRegions(image, regions, boxes);
    const count = boxes.size();
    for (const owned of [image, detector, regions, boxes]) owned.delete();
    return count;
  };
}
