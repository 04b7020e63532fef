// Trains a vocabulary on stored features, and gives photos their words.
import { keptModel } from "@vl/core/authoring/workers";
import type { HikmeansModel } from "@vl/hikmeans";
import type { PhotoFeatures } from "@vl/jobs";
import {
  all,
  countFeatures,
  MOST_TRAINING_FEATURES,
  type Runner,
  TrainingSample,
  task,
  trainOnSample,
  wordsOfPhoto,
} from "@vl/jobs/internal";
import { inBatches, type Work } from "../store/store";

export const PHOTOS_PER_READ = 32;
// Reading more than this for the sample would not improve it.
const MOST_READ_FEATURES = 4 * MOST_TRAINING_FEATURES;
// Training on fewer takes under a second.
const FEW_FEATURES = 5e4;
// For fewer, sending the vocabulary to workers costs more than they save.
const LEAST_PHOTOS_FOR_WORKERS = 200;

export interface Growth {
  /** The features that the index had when its vocabulary was trained. */
  trained: number;
  /** Those added since. */
  untrained: number;
  /** Those that it has now. */
  features: number;
}

/** Whether it is time to train again. That touches every photo, so it comes ever more rarely. */
export function isOutgrown({ trained, untrained, features }: Growth): boolean {
  const hasShrunk = features < Math.min(trained, MOST_TRAINING_FEATURES) / 4;
  const share = trained < FEW_FEATURES ? 0.1 : trained < MOST_TRAINING_FEATURES ? 0.5 : 0.75;
  return hasShrunk || untrained > share * features;
}

/** How many words there can be. */
export function wordSpaceOf({ k, depth }: HikmeansModel): number {
  return k ** depth;
}

/** Undefined if there are no features. `read` leaves out photos that have gone meanwhile. */
export async function trainOn<Photo extends { count: number }>(
  photos: Photo[],
  read: (some: Photo[]) => Promise<PhotoFeatures[]>,
  { runner, onShare }: Work,
): Promise<HikmeansModel | undefined> {
  const textured = photos.filter(({ count }) => count > 0);
  const step = Math.ceil(countFeatures(textured) / MOST_READ_FEATURES);
  const chosen = textured.filter((_, at) => at % step === 0);
  const sample = new TrainingSample(countFeatures(chosen));
  for (const batch of inBatches(chosen, PHOTOS_PER_READ)) {
    runner.signal?.throwIfAborted();
    for (const { descriptors } of await read(batch)) sample.add(descriptors);
  }
  const matrix = sample.matrix();
  return matrix.rows > 0 ? runner.runSteps(trainOnSample(matrix, 0, onShare)) : undefined;
}

/** The words of `photos`, which are some of `total` that need them. It may take their arrays. */
export async function wordsOf(
  vocabulary: HikmeansModel,
  photos: PhotoFeatures[],
  runner: Runner,
  total: number,
): Promise<Uint32Array[]> {
  runner.signal?.throwIfAborted();
  if (runner.threads === 1 || total < LEAST_PHOTOS_FOR_WORKERS)
    return photos.map((photo) => wordsOfPhoto(vocabulary, photo));
  const model = keptModel(vocabulary, [], (same) => ({ ...same }));
  return runner.runSteps(all(photos.map((photo) => task(wordsOfPhoto, model, photo))));
}
