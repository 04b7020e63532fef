// Labelled photos, and their checks.
import { type Image, VlError } from "@vl/core";
import { checkImage, checkObject, reject } from "@vl/core/authoring";
import type { LabelledImage } from "./types";

export const LABELLED_SHAPE = "{ image, label }";

export interface CheckedImage {
  image: Required<Image>;
  label: string;
  name: string;
}

export function checkLabelled(example: LabelledImage, index: number): CheckedImage {
  checkObject(`examples[${index}]`, example, LABELLED_SHAPE);
  const name = `${example.name ?? `examples[${index}]`}`;
  if (typeof example.label !== "string") reject("INVALID_INPUT", `${name}.label`, "a string", example.label);
  return { image: checkImage(`${name}.image`, example.image), label: example.label, name };
}

// A training holds about 200 kB for each photo, and two matrices of all their pairs.
export const MOST_TRAINING_PHOTOS = 10000;
const MOST_LABELS = 500;

export function checkPhotoCount(count = 0): void {
  if (count > MOST_TRAINING_PHOTOS)
    throw new VlError(
      "LIMIT_EXCEEDED",
      `A classifier trains on at most ${MOST_TRAINING_PHOTOS.toLocaleString("en-US")} photos; use a sample of each class.`,
    );
}

/** The distinct labels in order, given each photo's. It refuses what cannot be learned. */
export function checkClasses(ofPhotos: string[]): string[] {
  checkPhotoCount(ofPhotos.length);
  const sizes = new Map<string, number>();
  for (const label of ofPhotos) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  const labels = [...sizes.keys()].sort();
  const lonely = labels.find((label) => sizes.get(label) === 1);
  if (labels.length === 0) throw new VlError("INVALID_INPUT", "There are no photos to learn from.");
  if (labels.length === 1)
    throw new VlError(
      "INVALID_INPUT",
      `A classifier needs at least two classes, and every photo has the label ${JSON.stringify(labels[0])}.`,
    );
  if (lonely !== undefined)
    throw new VlError(
      "INVALID_INPUT",
      `The class ${JSON.stringify(lonely)} has only one photo; each needs at least two, and ten or more is better.`,
    );
  if (labels.length > MOST_LABELS)
    throw new VlError(
      "LIMIT_EXCEEDED",
      `A classifier has at most ${MOST_LABELS} classes; these photos have ${labels.length}.`,
    );
  return labels;
}

export function checkKnownLabel(
  labels: readonly string[],
  { label, name }: Omit<CheckedImage, "image">,
): void {
  if (!labels.includes(label))
    throw new VlError(
      "INVALID_INPUT",
      `${name} has the label ${JSON.stringify(label)}, which the classifier was not trained on.`,
    );
}
