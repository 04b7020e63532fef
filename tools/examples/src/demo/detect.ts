import { type Box, hogDetectAsync, trainDetectorAsync } from "@vl/jobs";
import { readAnnotations } from "@vl/node";
import { sample, samplePath } from "./photos";
import { BLUE, caption, type Finding, type Pixels, type Placed, place, rectangle, YELLOW } from "./sheet";

function boxOn(shown: Placed, { x, y, width, height }: Box, colour?: string): string {
  return rectangle({ ...shown.at(x, y), width: shown.scale * width, height: shown.scale * height }, colour);
}

export async function detect(): Promise<Finding> {
  const examples = [];
  for await (const example of readAnnotations(samplePath("coins.csv"))) examples.push(example);
  const coins = await sample("coins.png");

  const { detector } = await trainDetectorAsync(examples);
  const detections = await hogDetectAsync(coins, detector);

  const [{ image, boxes }] = examples;
  const training = await place(image as Pixels, { x: 240, y: 10, width: 470, height: 108 });
  const found = await place(coins, { x: 240, y: 127, width: 470, height: 263 });
  return {
    summary: `Trained on ${boxes.length} coins, it finds ${detections.length} others.`,
    marks: [
      training.mark,
      found.mark,
      ...boxes.map((box) => boxOn(training, box, BLUE)),
      ...detections.map((box) => boxOn(found, box)),
      caption(`trained on ${boxes.length} boxes`, 20, 52, BLUE),
      caption(`${detections.length} detections`, 20, 247, YELLOW),
    ],
  };
}
