// Looks a query's words up.
import { prefetch } from "./prefetch";
import type { SearchIndex } from "./types";

/** The distinct words that a query shares with an index. The arrays may be longer than `length`. */
export interface Terms {
  length: number;
  words: Uint32Array;
  /** How often the query has each. */
  counts: Uint32Array;
  /** Its postings. */
  starts: Uint32Array;
  ends: Uint32Array;
  /** The most postings of one word. */
  longest: number;
  /** How many of the query's features have a word that the index lacks. */
  unknown: number;
}

/** How many numbers below the last known word are not known. */
function countMissing(known: Uint32Array): number {
  return known[known.length - 1] + 1 - known.length;
}

/** Binary searches in step, so that their loads overlap. Each ends at its word's rank, if `known` has the word. */
function findRanks(known: Uint32Array, words: Uint32Array, ranks: Uint32Array): void {
  // Distinct whole numbers in order: a word's rank is at most itself, and less by at most the numbers that are missing.
  const missing = countMissing(known);
  const span = Math.min(missing + 1, known.length) | 0;
  for (let at = 0; at < words.length; at++)
    ranks[at] = Math.max(0, Math.min(words[at] - missing, known.length - span));
  for (let left = span; left > 1; left -= left >> 1) {
    const half = left >> 1;
    for (let at = 0; at < words.length; at++) ranks[at] += half & -+(known[ranks[at] + half] <= words[at]);
  }
}

export function termsOf(index: SearchIndex, queryWords: Uint32Array): Terms {
  const size = index.words.length > 0 ? queryWords.length : 0;
  const table = new ArrayBuffer(16 * size);
  const words = new Uint32Array(table, 0, size);
  const counts = new Uint32Array(table, 4 * size, size);
  const starts = new Uint32Array(table, 8 * size, size);
  const ends = new Uint32Array(table, 12 * size, size);
  if (size > 0) {
    words.set(queryWords);
    findRanks(index.words, words.sort(), starts);
  }
  const known = index.words;
  const knownStarts = index.starts;
  const isEveryWordKnown = countMissing(known) === 0;
  prefetch(knownStarts, starts, size);
  for (let at = 0; at < size; at++) {
    const rank = starts[at];
    counts[at] = isEveryWordKnown ? rank : known[rank];
    starts[at] = knownStarts[rank];
    ends[at] = knownStarts[rank + 1];
  }
  const terms = { length: 0, words, counts, starts, ends, longest: 0, unknown: 0 };
  for (let at = 0; at < size; at++) {
    if (counts[at] !== words[at]) terms.unknown++;
    else if (terms.length > 0 && words[terms.length - 1] === words[at]) counts[terms.length - 1]++;
    else {
      const term = terms.length++;
      words[term] = words[at];
      counts[term] = 1;
      starts[term] = starts[at];
      ends[term] = ends[at];
      terms.longest = Math.max(terms.longest, ends[at] - starts[at]);
    }
  }
  return terms;
}
