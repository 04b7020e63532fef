// A vocabulary tree whose size follows the collection's.
import type { Matrix, Progress } from "@vl/core";
import { type HikmeansModel, hikmeans } from "@vl/hikmeans";
import type { KeptPhoto } from "./types";

export const DESCRIPTOR_BYTES = 128;
/** The most words that a query takes for one descriptor. */
export const WORDS_EACH = 3;
const FEATURES_PER_WORD = 3;
const MOST_CHILDREN = 40;
const SMALL_VOCABULARY = 4000;
const ITERATIONS = 10;
// This bounds the training's time and memory, and the vocabulary at about 45 MB.
const MOST_TRAINING_FEATURES = 1e6;

/** Whether so many of the features came after the training that it is time for another. */
export function isOutgrown(untrained: number, features: number): boolean {
  return untrained > features * (features - untrained < MOST_TRAINING_FEATURES ? 0.1 : 0.5);
}

/** Descriptors at even steps through all of the photos. */
function sampleOf(photos: readonly KeptPhoto[], features: number): Matrix<Uint8Array> {
  const rows = Math.min(features, MOST_TRAINING_FEATURES);
  const data = new Uint8Array(rows * DESCRIPTOR_BYTES);
  let [taken, before] = [0, 0];
  for (const photo of photos) {
    const source = photo.read().descriptors.data;
    for (; taken < rows; taken++) {
      const row = Math.floor((taken * features) / rows) - before;
      if (row >= photo.count) break;
      data.set(
        source.subarray(row * DESCRIPTOR_BYTES, (row + 1) * DESCRIPTOR_BYTES),
        taken * DESCRIPTOR_BYTES,
      );
    }
    before += photo.count;
  }
  return { data, rows, cols: DESCRIPTOR_BYTES };
}

export function trainVocabulary(
  photos: readonly KeptPhoto[],
  features: number,
  seed: number,
  onProgress: (progress: Progress) => void,
): HikmeansModel | null {
  if (features === 0) return null;
  const sample = sampleOf(photos, features);
  // A few features get a word each, or else every word would repeat too often to tell anything.
  const words = Math.max(sample.rows / FEATURES_PER_WORD, Math.min(sample.rows, SMALL_VOCABULARY), 2);
  // Rounded, so that every engine picks the same shape.
  const depth = Math.ceil(Math.fround(Math.log(words) / Math.log(MOST_CHILDREN)));
  const k = Math.ceil(Math.fround(words ** (1 / depth)));
  return hikmeans(sample, { k, depth, maxIterations: ITERATIONS, seed, onProgress }).model;
}
