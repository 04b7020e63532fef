// TF-IDF: an image's weight for a word is √count × rarity, and a score is the cosine of two images' weights.
import { countImages, lowerBound, rarity } from "./inverted";
import type { SearchIndex } from "./types";

/** A word that the query shares with the index. */
export interface Term {
  word: number;
  /** How often the query has it. */
  count: number;
  /** Its postings. */
  start: number;
  end: number;
}

export interface Candidate {
  image: number;
  score: number;
}

/** Kept between queries, since fresh memory would cost more than the scoring. `sums` is all 0 between them. */
interface Scratch {
  sums: Float32Array;
  touched: Uint32Array;
  /** For each word, how many images have it; 0 until a query needs to know. */
  imageCounts: Uint32Array;
}

const scratches = new WeakMap<Uint32Array, Scratch>();

function scratchOf({ ids, words, postings }: SearchIndex): Scratch {
  let scratch = scratches.get(postings);
  if (scratch?.sums.length !== ids.length) {
    scratch = {
      sums: new Float32Array(ids.length),
      touched: new Uint32Array(ids.length + 1),
      imageCounts: new Uint32Array(words.length),
    };
    scratches.set(postings, scratch);
  }
  return scratch;
}

/** Adds a word's share to each of its images, and lists those that had none yet. Gives the list's new length. */
function accumulate(
  postings: Uint32Array,
  { start, end }: Term,
  weight: number,
  scratch: Scratch,
  listed: number,
): number {
  const { sums, touched } = scratch;
  let previous = -1;
  let repeats = 1;
  for (let at = start; at < end; at++) {
    const image = postings[at] >>> 8;
    const sum = sums[image];
    if (image === previous) {
      sums[image] = sum + weight * (Math.sqrt(repeats + 1) - Math.sqrt(repeats++));
      continue;
    }
    // Without a branch, which would be mispredicted half of the time.
    touched[listed] = image;
    listed += +(sum === 0);
    sums[image] = sum + weight;
    previous = image;
    repeats = 1;
  }
  return listed;
}

/** The `wanted` best of the listed images, and clears their sums. Ties go by id, so that the images' order is no matter. */
function takeBest(
  { ids, inverseNorms }: SearchIndex,
  { sums, touched }: Scratch,
  listed: number,
  wanted: number,
): Candidate[] {
  const best: Candidate[] = [];
  const prune = (): void => {
    best.sort((a, b) => b.score - a.score || (ids[a.image] < ids[b.image] ? -1 : 1)).splice(wanted);
  };
  let least = 0;
  for (let at = 0; at < listed; at++) {
    const image = touched[at];
    const score = sums[image] * inverseNorms[image];
    sums[image] = 0;
    if (score < least || best.push({ image, score }) < 2 * wanted) continue;
    prune();
    least = best[wanted - 1].score;
  }
  prune();
  return best;
}

export function rank(
  index: SearchIndex,
  queryWords: Uint32Array,
  wanted: number,
): { terms: Term[]; candidates: Candidate[] } {
  const { ids, words, starts, postings } = index;
  const scratch = scratchOf(index);
  const sorted = queryWords.slice().sort();
  const terms: Term[] = [];
  let [listed, squaredNorm] = [0, 0];
  for (let at = 0, count = 1; at < sorted.length; at += count) {
    const word = sorted[at];
    for (count = 1; at + count < sorted.length && sorted[at + count] === word; ) count++;
    // Distinct whole numbers in order: a word's rank is at most itself, and less by at most the words that are missing.
    const missing = words[words.length - 1] + 1 - words.length;
    const found = lowerBound(words, word, Math.max(0, word - missing), Math.min(word, words.length));
    if (words[found] !== word) {
      squaredNorm += count * rarity(ids.length, 1) ** 2;
      continue;
    }
    const term = { word, count, start: starts[found], end: starts[found + 1] };
    scratch.imageCounts[found] ||= countImages(postings, term.start, term.end);
    const squared = rarity(ids.length, scratch.imageCounts[found]) ** 2;
    squaredNorm += count * squared;
    listed = accumulate(postings, term, Math.sqrt(count) * squared, scratch, listed);
    terms.push(term);
  }
  const candidates = takeBest(index, scratch, listed, wanted);
  for (const candidate of candidates) candidate.score = Math.min(1, candidate.score / Math.sqrt(squaredNorm));
  return { terms, candidates };
}
