// A vocabulary tree whose size follows the collection's.
import { type Matrix, Random, type RandomState } from "@vl/core";
import { allocate, concatenate, gatherRows, skipDraws } from "@vl/core/authoring";
import { type HikmeansModel, hikmeans } from "@vl/hikmeans";
import { all, one, pause, type Steps, task } from "../work/steps";
import type { KeptPhoto } from "./types";

export const DESCRIPTOR_BYTES = 128;
/** The most words that a query takes for one descriptor. */
export const WORDS_EACH = 3;
const FEATURES_PER_WORD = 3;
const MOST_CHILDREN = 40;
const SMALL_VOCABULARY = 4000;
const ITERATIONS = 10;
// This bounds the training's time and memory, and the vocabulary at about 45 MB.
export const MOST_TRAINING_FEATURES = 1e6;

/** Whether so many of the features came after the training that it is time for another. */
export function isOutgrown(untrained: number, features: number): boolean {
  return untrained > features * (features - untrained < MOST_TRAINING_FEATURES ? 0.1 : 0.5);
}

export function countFeatures(photos: readonly Pick<KeptPhoto, "count">[]): number {
  return photos.reduce((sum, { count }) => sum + count, 0);
}

/** Takes descriptors at even steps from photos that have so many `features` in all. */
export class TrainingSample {
  private readonly features: number;
  private readonly rows: number;
  private readonly data: Uint8Array;
  private taken = 0;
  private seen = 0;

  constructor(features: number) {
    this.features = features;
    this.rows = Math.min(features, MOST_TRAINING_FEATURES);
    this.data = new Uint8Array(this.rows * DESCRIPTOR_BYTES);
  }

  add(descriptors: Matrix<Uint8Array>): void {
    for (; this.taken < this.rows; this.taken++) {
      const row = Math.floor((this.taken * this.features) / this.rows) - this.seen;
      if (row >= descriptors.rows) break;
      const descriptor = descriptors.data.subarray(row * DESCRIPTOR_BYTES, (row + 1) * DESCRIPTOR_BYTES);
      this.data.set(descriptor, this.taken * DESCRIPTOR_BYTES);
    }
    this.seen += descriptors.rows;
  }

  matrix(): Matrix<Uint8Array> {
    return {
      data: this.data.subarray(0, this.taken * DESCRIPTOR_BYTES),
      rows: this.taken,
      cols: DESCRIPTOR_BYTES,
    };
  }
}

interface Shape {
  k: number;
  depth: number;
}

/** Nodes of a tree, depth first. */
type Nodes = Pick<HikmeansModel, "nodeSizes" | "centers">;

/** The descriptors of one child of the root, and the generator as it stands when that child's turn comes. */
interface Branch {
  descriptors: Matrix<Uint8Array>;
  state: RandomState;
}

function shapeFor(features: number): Shape {
  // A few features get a word each, or else every word would repeat too often to tell anything.
  const words = Math.max(features / FEATURES_PER_WORD, Math.min(features, SMALL_VOCABULARY), 2);
  // Rounded, so that every engine picks the same shape.
  const depth = Math.ceil(Math.fround(Math.log(words) / Math.log(MOST_CHILDREN)));
  return { k: Math.ceil(Math.fround(words ** (1 / depth))), depth };
}

/** `hikmeans` draws one number for each vector and level, so the branches can be trained apart and give its tree. */
export function trainRoot(
  sample: Matrix<Uint8Array>,
  { k, depth }: Shape,
  seed: number,
): { root: Nodes; branches: Branch[] } {
  const random = new Random(seed);
  const { model, paths } = hikmeans(sample, { k, depth: 1, maxIterations: ITERATIONS, random });
  if (depth === 1) return { root: model, branches: [] };
  const members = Array.from({ length: model.nodeSizes[0] }, (): number[] => []);
  for (const [row, child] of paths.data.entries()) members[child].push(row);
  const branches = members.map((rows) => {
    const state = random.getState();
    skipDraws(random, rows.length * (depth - 1));
    return { descriptors: gatherRows(sample, rows), state };
  });
  return { root: model, branches };
}

export function trainBranch({ descriptors, state }: Branch, { k, depth }: Shape): Nodes {
  if (descriptors.rows === 0) return { nodeSizes: new Uint32Array(1), centers: new Uint8Array(0) };
  return hikmeans(descriptors, {
    k,
    depth: depth - 1,
    maxIterations: ITERATIONS,
    random: Random.fromState(state),
  }).model;
}

export function joinNodes(parts: Nodes[], shape: Shape): HikmeansModel {
  const sizes = parts.map(({ nodeSizes }) => nodeSizes);
  const centers = parts.map((part) => part.centers);
  const totalLength = (arrays: ArrayLike<number>[]): number =>
    arrays.reduce((sum, { length }) => sum + length, 0);
  return {
    ...shape,
    dimension: DESCRIPTOR_BYTES,
    nodeSizes: concatenate(allocate(Uint32Array, totalLength(sizes)), sizes),
    centers: concatenate(allocate(Uint8Array, totalLength(centers)), centers),
  };
}

/** Null if there are no features. `onShare` hears how much of the work is done, from 0 to 1. */
export function* trainVocabulary(
  photos: readonly KeptPhoto[],
  seed: number,
  onShare: (share: number) => void,
): Steps<HikmeansModel | null> {
  const features = countFeatures(photos);
  if (features === 0) return null;
  const sample = new TrainingSample(features);
  for (const photo of photos) {
    sample.add(photo.read().descriptors);
    yield* pause();
  }
  return yield* trainOnSample(sample.matrix(), seed, onShare);
}

export function* trainOnSample(
  sample: Matrix<Uint8Array>,
  seed: number,
  onShare: (share: number) => void,
): Steps<HikmeansModel> {
  const shape = shapeFor(sample.rows);
  const { root, branches } = yield* one({ ...task(trainRoot, sample, shape, seed), spent: sample });
  let done = 0;
  const report = (): void =>
    onShare((1 + ((shape.depth - 1) * done++) / Math.max(1, branches.length)) / shape.depth);
  report();
  const below = yield* all(
    branches.map((branch) => ({ ...task(trainBranch, branch, shape), spent: branch })),
    report,
  );
  const parts = [root, ...below];
  return yield* one({ ...task(joinNodes, parts, shape), spent: parts });
}
