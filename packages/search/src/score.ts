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

// The first three cache lines of a word's postings. After those, the processor fetches ahead by itself.
const PREFETCHED_POSTINGS = [0, 16, 32];
// What is prefetched for this many terms stays in the cache.
const TERMS_AHEAD = 512;
const REMEMBERED_RARITIES = 4096;
// The kernel reads whole groups of images.
const SPARE_IMAGES = 32;

/** What a kernel keeps of an index. */
interface Resident {
  board: number;
  sums: number;
  /** Whether the sums are all 0, as a search that ran to its end leaves them. */
  isClear: boolean;
  /** By the number of images with a word; 0 until it is first needed. */
  rarities: Float32Array;
}

function upload(arena: ScoreKernelArena, { inverseNorms }: SearchIndex): Resident {
  const padded = inverseNorms.length + SPARE_IMAGES;
  const sums = arena.reserve(4 * padded);
  const factors = arena.reserve(4 * padded);
  // The instance is new, so the sums and the padding are 0.
  arena.view(Float32Array, factors, padded).set(inverseNorms);
  const board = arena.exports.newBoard(sums, factors, inverseNorms.length);
  return { board, sums, isClear: true, rarities: new Float32Array(REMEMBERED_RARITIES) };
}

function rememberedRarity({ rarities }: Resident, images: number, imagesWithWord: number): number {
  if (imagesWithWord >= REMEMBERED_RARITIES) return rarity(images, imagesWithWord);
  rarities[imagesWithWord] ||= rarity(images, imagesWithWord);
  return rarities[imagesWithWord];
}

function prefetchPostings(postings: Uint32Array, { length, starts, ends }: Terms, first: number): void {
  let end = Math.min(length, first + TERMS_AHEAD);
  const reach = Math.max(...PREFETCHED_POSTINGS);
  // One read past the end would make the engine slow all of them down.
  while (end > first && ends[end - 1] + reach >= postings.length) end--;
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
): number {
  // One word's postings are copied in at a time, so the kernel needs no copy of the index.
  const { sums } = resident;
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
function takeBest(arena: ScoreKernelArena, { ids }: SearchIndex, board: number, wanted: number): Candidate[] {
  const list = arena.reserve(8 * ids.length);
  const count = arena.exports.takeBest(board, Math.min(wanted, ids.length), list);
  const images = arena.view(Uint32Array, list, 2 * count);
  const scores = arena.view(Float32Array, list, 2 * count);
  const order = (a: Candidate, b: Candidate): number =>
    b.score - a.score || (ids[a.image] < ids[b.image] ? -1 : 1);
  // Any number of images may tie with the last, so the list is cut back as it grows.
  const best: Candidate[] = [];
  let last: Candidate | undefined;
  for (let at = 0; at < 2 * count; at += 2) {
    const candidate = { image: images[at], score: scores[at + 1] };
    if (last && order(last, candidate) < 0) continue;
    if (best.push(candidate) < 2 * wanted) continue;
    best.sort(order).splice(wanted);
    last = best[wanted - 1];
  }
  return best.sort(order).slice(0, wanted);
}

export function rank(
  index: SearchIndex,
  queryWords: Uint32Array,
  wanted: number,
): { terms: Terms; candidates: Candidate[] } {
  const images = index.ids.length;
  const terms = termsOf(index, queryWords);
  const score = (arena: ScoreKernelArena, resident: Resident): Candidate[] => {
    resident.isClear = false;
    const sharedSquares = accumulate(arena, index, resident, terms);
    const norm = Math.sqrt(sharedSquares + terms.unknown * rarity(images, 1) ** 2);
    const candidates = takeBest(arena, index, resident.board, wanted);
    resident.isClear = true;
    for (const candidate of candidates) candidate.score = Math.min(1, candidate.score / norm);
    return candidates;
  };
  const candidates = runWithModel(
    scoreKernel,
    `search among ${images} images`,
    index,
    (arena) => upload(arena, index),
    score,
    (_, { isClear }) => isClear,
  );
  return { terms, candidates };
}
