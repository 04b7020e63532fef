import { type Progress, Random } from "@vl/core";
import {
  callbackOption,
  checkIterable,
  checkOptionNames,
  checkSynchronous,
  integerOption,
  log,
} from "@vl/core/authoring";
import { type AsyncOptions, keptModel } from "@vl/core/authoring/workers";
import { all, both, one, runHere, type Steps, task } from "../work/steps";
import { knownLength } from "../work/stream";
import { COLOR, SHAPE, sampleOf, trainCodebook } from "./codebook";
import { type Codebooks, encodedLength, vectorsOf } from "./encode";
import { type CheckedImage, checkClasses, checkLabelled, checkPhotoCount, LABELLED_SHAPE } from "./examples";
import { FOLDS, learn } from "./learn";
import { fingerprintOf, type Reduced, reduce } from "./reduce";
import type {
  LabelledImage,
  TrainClassifierAsyncOptions,
  TrainClassifierOptions,
  TrainedClassifier,
} from "./types";

export interface KeptExample extends Omit<CheckedImage, "image"> {
  photo: Reduced;
  fingerprint: string;
}

export interface ClassifierPlan {
  seed: number;
  warn: (message: string) => void;
  /** Reports that so many photos of `total` have been read; later, a share of the rest of the work. */
  onRead: (done: number, total: number) => void;
  onLearned: (share: number, total: number) => void;
}

const SAMPLED_DESCRIPTORS = 40000;
const MOST_SAMPLED_PHOTOS = 200;
// Trying mirror images doubles the time and the memory, and matters most with few photos.
const MOST_MIRRORED_PHOTOS = 600;
// For progress: the shares of the whole work, and then of the rest, that these take.
const READING_SHARE = 0.2;
const CODEBOOK_SHARE = 0.15;
const ENCODING_SHARE = 0.75;

export function planClassifier(
  options: TrainClassifierAsyncOptions,
  otherNames: readonly (keyof AsyncOptions)[] = [],
): ClassifierPlan {
  checkOptionNames(options, ["seed", "onProgress", "onWarning", ...otherNames]);
  const onProgress: ((progress: Progress) => void) | undefined = callbackOption(
    "onProgress",
    options.onProgress,
  );
  return {
    seed: integerOption("seed", options.seed ?? 0, 0, 2 ** 32 - 1),
    warn: callbackOption("onWarning", options.onWarning) ?? ((message) => log("warn", () => message)),
    onRead: (done, total) => onProgress?.({ done: done * READING_SHARE, total }),
    onLearned: (share, total) =>
      onProgress?.({ done: total * (1 - (1 - share) * (1 - READING_SHARE)), total }),
  };
}

export function checkTrainingExample(example: LabelledImage, index: number): CheckedImage {
  checkPhotoCount(index + 1);
  return checkLabelled(example, index);
}

export function keepExample({ image, label, name }: CheckedImage): KeptExample {
  const photo = reduce(`${name}.image`, image);
  return { label, name, photo, fingerprint: fingerprintOf(photo) };
}

function warnOfConflicts(examples: KeptExample[], warn: ClassifierPlan["warn"]): void {
  const firstWith = new Map<string, KeptExample>();
  for (const example of examples) {
    const first = firstWith.get(example.fingerprint) ?? example;
    firstWith.set(example.fingerprint, first);
    if (first.label !== example.label)
      warn(
        `${first.name} and ${example.name} are the same photo, with the labels ${JSON.stringify(first.label)} and ${JSON.stringify(example.label)}`,
      );
  }
}

/** Shuffled, and then class by class. Dealing these out in turn gives each hand an even share of every class. */
function stratified(examples: KeptExample[], seed: number): KeptExample[] {
  return new Random(seed)
    .shuffle([...examples])
    .sort((a, b) => Number(a.label > b.label) - Number(a.label < b.label));
}

/** Copies of a photo are held out together, or they would vouch for each other. */
function foldsOf(examples: KeptExample[]): number[] {
  const foldOf = new Map<string, number>();
  for (const { fingerprint } of examples)
    if (!foldOf.has(fingerprint)) foldOf.set(fingerprint, foldOf.size % FOLDS);
  return examples.map(({ fingerprint }) => foldOf.get(fingerprint) as number);
}

function* trainCodebooks(examples: KeptExample[], seed: number): Steps<Codebooks> {
  const step = Math.ceil(examples.length / MOST_SAMPLED_PHOTOS);
  const chosen = examples.filter((_, at) => at % step === 0);
  const each = Math.ceil(SAMPLED_DESCRIPTORS / chosen.length);
  const samples = yield* all(chosen.map(({ photo }, at) => task(sampleOf, photo, each, [seed, at])));
  const shapes = samples.map((sample) => sample.shape);
  const colors = samples.map((sample) => sample.color);
  const [shape, color] = yield* both(
    { ...task(trainCodebook, shapes, SHAPE, seed), spent: shapes },
    { ...task(trainCodebook, colors, COLOR, seed), spent: colors },
  );
  return { shape, color };
}

export function* classifierSteps(
  given: KeptExample[],
  { seed, warn, onLearned }: ClassifierPlan,
): Steps<TrainedClassifier> {
  const labels = checkClasses(given.map(({ label }) => label));
  warnOfConflicts(given, warn);
  const examples = stratified(given, seed);
  const total = examples.length;
  const codebooks = yield* trainCodebooks(examples, seed);

  const model = keptModel(codebooks, [], (same) => ({ ...same }));
  let done = 0;
  const advance = (): void => onLearned(CODEBOOK_SHARE + (ENCODING_SHARE * ++done) / total, total);
  const encodings = yield* all(
    examples.map(({ photo }) => ({
      ...task(vectorsOf, model, photo, total <= MOST_MIRRORED_PHOTOS),
      spent: photo,
    })),
    advance,
  );

  const classes = examples.map(({ label }) => labels.indexOf(label));
  const sizes = labels.map((_, label) => classes.filter((own) => own === label).length);
  const lesson = {
    encodings,
    classes,
    sizes,
    folds: foldsOf(examples),
    shapeLength: encodedLength(codebooks.shape),
  };
  const { weights, mirror, accuracy } = yield* one({ ...task(learn, lesson), spent: encodings });
  onLearned(1, total);
  return { classifier: { labels, ...codebooks, mirror, weights }, accuracy };
}

/**
 * Learns to tell the labels of photos apart. It reads `examples` once, and keeps only small copies.
 * @example const { classifier, accuracy } = trainClassifier([{ image, label: "oak" }, …]);
 */
export function trainClassifier(
  examples: Iterable<LabelledImage>,
  options: TrainClassifierOptions = {},
): TrainedClassifier {
  checkSynchronous("trainClassifier", options);
  const plan = planClassifier(options);
  checkIterable("examples", examples, LABELLED_SHAPE, "trainClassifierAsync");
  const length = knownLength(examples);
  checkPhotoCount(length);
  const kept: KeptExample[] = [];
  for (const example of examples) {
    kept.push(keepExample(checkTrainingExample(example, kept.length)));
    plan.onRead(kept.length, length ?? kept.length);
  }
  return runHere(classifierSteps(kept, plan));
}
