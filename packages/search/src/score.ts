// TF-IDF: an image's weight for a word is √count × rarity, and a score is the cosine of two images' weights.
import { runWithModel } from "@vl/core/authoring";
import { type ScoreKernelArena, scoreKernel } from "./generated/kernel";
import { rarity } from "./inverted";
import { prefetch, type Terms, termsOf } from "./terms";
import type { SearchIndex } from "./types";

export interface Candidate {
  image: number;
  score: number;
}

const LEAST_SCORE = 1e-30;
const LONGEST_KEPT_IN_ORDER = 500;
const TERMS_AHEAD = 32;

/** Adds each word's share to its images' sums, and gives the squared length of the query's weights for those words. */
function accumulate(
  arena: ScoreKernelArena,
  { ids, postings }: SearchIndex,
  terms: Terms,
  sums: number,
): number {
  // One word's postings are copied in at a time, so the kernel needs no copy of the index.
  const { longest, counts, starts, ends } = terms;
  const address = arena.reserve(4 * longest + 64);
  const list = arena.reserve(4 * longest);
  const block = arena.view(Uint32Array, address, longest);
  const { listRepeats, addWord, dampRepeats } = arena.exports;
  let squaredNorm = 0;
  for (let term = 0; term < terms.length; term++) {
    const count = counts[term];
    const start = starts[term];
    const end = ends[term];
    if (term % TERMS_AHEAD === 0) block[0] = prefetch(postings, terms, term, TERMS_AHEAD);
    block.set(postings.subarray(start, end));
    const repeats = listRepeats(address, end - start, list);
    const squared = rarity(ids.length, end - start - repeats) ** 2;
    const weight = Math.sqrt(count) * squared;
    squaredNorm += count * squared;
    addWord(address, end - start, weight, sums);
    if (repeats > 0) dampRepeats(list, repeats, weight, sums);
  }
  return squaredNorm;
}

/** Ties go by id, so that the order of the images is no matter. */
function takeBest(
  arena: ScoreKernelArena,
  { ids, inverseNorms }: SearchIndex,
  sums: number,
  factors: number,
  wanted: number,
): Candidate[] {
  const values = arena.view(Float32Array, sums, ids.length);
  const best: Candidate[] = [];
  const order = (a: Candidate, b: Candidate): number =>
    b.score - a.score || (ids[a.image] < ids[b.image] ? -1 : 1);
  const isShort = wanted <= LONGEST_KEPT_IN_ORDER;
  for (let image = 0, least = LEAST_SCORE; ; image++) {
    image = arena.exports.nextReaching(sums, factors, image, ids.length, least);
    if (image >= ids.length) break;
    const candidate = { image, score: Math.fround(values[image] * inverseNorms[image]) };
    let place = best.push(candidate) - 1;
    if (!isShort) continue;
    for (; place > 0 && order(candidate, best[place - 1]) < 0; place--) best[place] = best[place - 1];
    best[place] = candidate;
    if (best.length > wanted) best.pop();
    if (best.length === wanted) least = best[wanted - 1].score;
  }
  return isShort ? best : best.sort(order).slice(0, wanted);
}

export function rank(
  index: SearchIndex,
  queryWords: Uint32Array,
  wanted: number,
): { terms: Terms; candidates: Candidate[] } {
  const images = index.ids.length;
  const terms = termsOf(index, queryWords);
  const upload = (arena: ScoreKernelArena): number => arena.put(index.inverseNorms);
  return runWithModel(scoreKernel, `search among ${images} images`, index, upload, (arena, factors) => {
    const sums = arena.reserve(4 * images);
    arena.view(Uint8Array, sums, 4 * images).fill(0);
    const norm = Math.sqrt(accumulate(arena, index, terms, sums) + terms.unknown * rarity(images, 1) ** 2);
    const candidates = takeBest(arena, index, sums, factors, wanted);
    for (const candidate of candidates) candidate.score = Math.min(1, candidate.score / norm);
    return { terms, candidates };
  });
}
