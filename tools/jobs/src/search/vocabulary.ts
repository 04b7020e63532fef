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
const MOST_TRAINING_FEATURES = 1e6;

/** Whether so many of the features came after the training that it is time for another. */
export function isOutgrown(untrained: number, features: number): boolean {
  return untrained > features * (features - untrained < MOST_TRAINING_FEATURES ? 0.1 : 0.5);
}

export function countFeatures(photos: readonly KeptPhoto[]): number {
  return photos.reduce((sum, { count }) => sum + count, 0);
}

/** Descriptors at even steps through all of the photos. */
function* sampleOf(photos: readonly KeptPhoto[], features: number): Steps<Matrix<Uint8Array>> {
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
    yield* pause();
  }
  return { data, rows, cols: DESCRIPTOR_BYTES };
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
  const sample = yield* sampleOf(photos, features);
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
