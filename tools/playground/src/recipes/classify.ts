import type { Image } from "@vl/core";
import type { Classifier, LabelledImage, Prediction } from "@vl/jobs";
import { classifyImageAsync, encodeClassifier, trainClassifierAsync } from "@vl/jobs";
import type { Work } from "../views/types";

export type Trained = { classifier: Classifier; accuracy: number; file: Uint8Array<ArrayBuffer> };

export async function train(examples: LabelledImage[], { signal, onProgress }: Work): Promise<Trained> {
  // examples is [{ image, label }, …], with images from readImage of @vl/browser.
  const { classifier, accuracy } = await trainClassifierAsync(examples, { signal, onProgress });
  const file = encodeClassifier(classifier); // the download; decodeClassifier(file) opens it
  return { classifier, accuracy, file };
}

export async function classify(
  classifier: Classifier,
  image: Image,
  { signal }: Work,
): Promise<Prediction[]> {
  const predictions = await classifyImageAsync(classifier, image, { signal }); // the likeliest first
  return predictions;
}
