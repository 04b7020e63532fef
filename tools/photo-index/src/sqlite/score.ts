// Scores every photo against a query, from the postings of its words. It runs within a transaction.
import { lowerBound, rarity } from "@vl/search/internal";
import { inBatches } from "../store/store";
import { inverseNormOf, type Terms, termsOf } from "../words/weights";
import type { Connection } from "./connection";
import { type CountedGeneration, inverseNormIn, wordsOfSerial } from "./generation";
import {
  MOST_PHOTOS_IN_SEGMENT,
  PHOTO_BITS,
  PHOTO_MASK,
  readBlocks,
  removedPositions,
  removedSerials,
  type Segment,
  segmentsOf,
  tailAfter,
} from "./segment";

export interface Scored {
  serial: number;
  score: number;
}

/** What some photos share with the query. */
interface Shared extends Pick<Segment, "serials" | "inverseNorms"> {
  /** For each term, its postings: equal ones are adjacent, and their low bits are a position in `serials`. */
  lists: ArrayLike<number>[];
  removed: number[];
}

/** What is known of the tail's photos from earlier queries. */
export type TailCache = Map<number, { words: Uint32Array; inverseNorm: number }>;

function sharedInSegment(
  connection: Connection,
  segment: Segment,
  { words }: Terms,
  removed: Set<number>,
): Shared {
  const { id, shift } = segment;
  const numbers = [...new Set(words.map((word) => word >> shift))];
  const blocks = readBlocks(connection, id, numbers);
  const lists: Uint32Array[] = [];
  for (let term = 0, at = 0; term < words.length; term++) {
    if (numbers[at] !== words[term] >> shift) at++;
    const first = (words[term] - (numbers[at] << shift)) * 2 ** PHOTO_BITS;
    lists.push(
      blocks[at].subarray(lowerBound(blocks[at], first), lowerBound(blocks[at], first + 2 ** PHOTO_BITS)),
    );
  }
  return { ...segment, lists, removed: removedPositions(segment, removed) };
}

function sharedInTail(serials: number[], cache: TailCache, { words }: Terms): Shared {
  const termOf = new Map(Array.from(words, (word, term) => [word, term]));
  const lists = Array.from(words, (): number[] => []);
  const inverseNorms = new Float32Array(serials.length);
  for (const [position, serial] of serials.entries()) {
    const photo = cache.get(serial);
    inverseNorms[position] = photo?.inverseNorm ?? 0;
    for (const word of photo?.words ?? []) {
      const term = termOf.get(word);
      if (term !== undefined) lists[term].push(position);
    }
  }
  return { serials: Uint32Array.from(serials), inverseNorms, lists, removed: [] };
}

function refreshTail(
  connection: Connection,
  generation: CountedGeneration,
  tail: number[],
  cache: TailCache,
): void {
  for (const serial of cache.keys()) if (!(serial >= tail[0])) cache.delete(serial);
  for (const serial of tail.filter((each) => !cache.has(each))) {
    const words = wordsOfSerial(connection, generation, serial) ?? new Uint32Array(0);
    cache.set(serial, { words, inverseNorm: inverseNormIn(generation, serial, words) });
  }
}

function raritiesNow(parts: Shared[], terms: number): Float32Array {
  const photosWith = new Uint32Array(terms);
  for (const { lists } of parts) {
    for (let term = 0; term < terms; term++) {
      const list = lists[term];
      let photos = Math.min(1, list.length);
      for (let at = 1; at < list.length; at++) if (list[at] !== list[at - 1]) photos++;
      photosWith[term] += photos;
    }
  }
  const photos = parts.reduce((sum, { serials }) => sum + serials.length, 0);
  return Float32Array.from(photosWith, (count) => rarity(photos, count));
}

function scoresOf({ lists, inverseNorms, removed }: Shared, weights: Float32Array): Float32Array {
  const scores = new Float32Array(inverseNorms.length);
  for (let term = 0; term < lists.length; term++) {
    const list = lists[term];
    for (let first = 0, end = 1; first < list.length; first = end++) {
      while (end < list.length && list[end] === list[first]) end++;
      scores[list[first] & PHOTO_MASK] += weights[term] * Math.sqrt(end - first);
    }
  }
  for (let position = 0; position < scores.length; position++) scores[position] *= inverseNorms[position];
  for (const position of removed) scores[position] = 0;
  return scores;
}

function bestOf(parts: Shared[], weights: Float32Array, wanted: number): Scored[] {
  const best: Scored[] = [];
  let least = 0;
  const trim = (): void => {
    best.sort((a, b) => b.score - a.score || a.serial - b.serial).splice(wanted);
    least = best[wanted - 1]?.score ?? 0;
  };
  for (const part of parts) {
    const scores = scoresOf(part, weights);
    for (let position = 0; position < scores.length; position++)
      if (
        scores[position] > least &&
        best.push({ serial: part.serials[position], score: scores[position] }) > 2 * wanted
      )
        trim();
  }
  trim();
  return best;
}

/** The `wanted` best photos, best first. */
export function bestScores(
  connection: Connection,
  generation: CountedGeneration,
  cache: TailCache,
  words: Uint32Array,
  wanted: number,
): Scored[] {
  const terms = termsOf(words);
  const segments = segmentsOf(connection, generation.id);
  const removed = removedSerials(connection);
  const tail = tailAfter(connection, segments);
  refreshTail(connection, generation, tail, cache);
  const parts = [
    ...segments.map((segment) => sharedInSegment(connection, segment, terms, removed)),
    ...inBatches(tail, MOST_PHOTOS_IN_SEGMENT).map((serials) => sharedInTail(serials, cache, terms)),
  ];
  const rarities = raritiesNow(parts, terms.words.length);
  const inverseNorm = inverseNormOf(terms, rarities);
  const weights = rarities.map((each, term) => Math.sqrt(terms.counts[term]) * each ** 2 * inverseNorm);
  return bestOf(parts, weights, wanted);
}
