// Reads handwritten digits with a linear classifier on HOG features.
import { hog } from "@vl/hog";
import { svmAccuracy } from "./classify";
import { loadDigits } from "./digits";

export async function run(): Promise<Record<string, number>> {
  const { train, test } = await loadDigits();
  return {
    "Raw pixels, % right": svmAccuracy(train, test, ({ image }) =>
      Float32Array.from(image.data, (value) => value / 255),
    ),
    "HOG, % right": svmAccuracy(train, test, ({ image }) => hog(image, { cellSize: 5 }).data),
  };
}
