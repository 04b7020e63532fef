// TF-IDF: an image's weight for a word is √count × rarity, and a score is the cosine of two images' weights.
import { runWithModel } from "@vl/core/authoring";
import { type ScoreKernelArena, scoreKernel } from "./generated/kernel";
import { rarity } from "./inverted";
import { prefetch } from "./prefetch";
import { type Terms, termsOf } from "./terms";
import type { SearchIndex } from "./types";

export interface Candidate {
  image: number;
  score: number;
}

const LEAST_SCORE = 1e-30;
const LONGEST_KEPT_IN_ORDER = 500;
// The first three cache lines of a word's postings. After those, the processor fetches ahead by itself.
const PREFETCHED_POSTINGS = [0, 16, 32];
// What is prefetched for this many terms stays in the cache.
const TERMS_AHEAD = 512;
const REMEMBERED_RARITIES = 4096;
// The kernel reads whole groups of sums.
const SPARE_SUMS = 32;

/** What a kernel keeps of an index. */
interface Resident {
  factors: number;
  peaks: number;
  /** By the number of images with a word; 0 until it is first needed. */
  rarities: Float32Array;
}

function upload(arena: ScoreKernelArena, { inverseNorms }: SearchIndex): Resident {
  const factors = arena.put(inverseNorms);
  const peaks = arena.exports.listPeaks(factors, inverseNorms.length);
  return { factors, peaks, rarities: new Float32Array(REMEMBERED_RARITIES) };
}

function rememberedRarity({ rarities }: Resident, images: number, imagesWithWord: number): number {
  if (imagesWithWord >= REMEMBERED_RARITIES) return rarity(images, imagesWithWord);
  rarities[imagesWithWord] ||= rarity(images, imagesWithWord);
  return rarities[imagesWithWord];
}

function prefetchPostings(postings: Uint32Array, { length, starts, ends }: Terms, first: number): void {
  let end = Math.min(length, first + TERMS_AHEAD);
  // One read past the end would make the engine slow all of them down.
  while (end > first && ends[end - 1] + Math.max(...PREFETCHED_POSTINGS) >= postings.length) end--;
  for (const offset of PREFETCHED_POSTINGS)
    prefetch(postings.subarray(offset), starts.subarray(first), end - first);
  prefetch(postings, ends.subarray(first), end - first);
}

/** Adds each word's share to its images' sums, and gives the squared length of the query's weights for those words. */
function accumulate(
  arena: ScoreKernelArena,
  { ids, postings }: SearchIndex,
  resident: Resident,
  terms: Terms,
  sums: number,
): number {
  // One word's postings are copied in at a time, so the kernel needs no copy of the index.
  const { buffer, byteOffset } = postings;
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
    if (term % TERMS_AHEAD === 0) prefetchPostings(postings, terms, term);
    block.set(new Uint32Array(buffer, byteOffset + 4 * start, end - start));
    const repeats = listRepeats(address, end - start, list);
    const squared = rememberedRarity(resident, ids.length, end - start - repeats) ** 2;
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
  { factors, peaks }: Resident,
  wanted: number,
): Candidate[] {
  const values = arena.view(Float32Array, sums, ids.length);
  const best: Candidate[] = [];
  const order = (a: Candidate, b: Candidate): number =>
    b.score - a.score || (ids[a.image] < ids[b.image] ? -1 : 1);
  const isShort = wanted <= LONGEST_KEPT_IN_ORDER;
  for (let image = 0, least = LEAST_SCORE; ; image++) {
    image = arena.exports.nextReaching(sums, factors, peaks, image, ids.length, least);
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
  const score = (arena: ScoreKernelArena, resident: Resident): Candidate[] => {
    const sumBytes = 4 * (images + SPARE_SUMS);
    const sums = arena.reserve(sumBytes);
    arena.view(Uint8Array, sums, sumBytes).fill(0);
    const sharedSquares = accumulate(arena, index, resident, terms, sums);
    const norm = Math.sqrt(sharedSquares + terms.unknown * rarity(images, 1) ** 2);
    const candidates = takeBest(arena, index, sums, resident, wanted);
    for (const candidate of candidates) candidate.score = Math.min(1, candidate.score / norm);
    return candidates;
  };
  const job = `search among ${images} images`;
  return { terms, candidates: runWithModel(scoreKernel, job, index, (arena) => upload(arena, index), score) };
}
