// TF-IDF as in @vl/search: a word weighs √count × its rarity, and a score is the cosine of two photos' weights.
import { rarity } from "@vl/search/internal";

/** Distinct words in ascending order, and how often each occurs. */
export interface Terms {
  words: Uint32Array;
  counts: Uint32Array;
}

/** How many of some photos have each word. */
export interface Frequencies {
  photos: number;
  counts: Uint32Array;
}

export function termsOf(all: Uint32Array): Terms {
  const words = all.slice().sort();
  const counts = new Uint32Array(words.length);
  let length = 0;
  for (let at = 0; at < words.length; at++) {
    if (length === 0 || words[length - 1] !== words[at]) words[length++] = words[at];
    counts[length - 1]++;
  }
  return { words: words.subarray(0, length), counts: counts.subarray(0, length) };
}

export function countIn(frequencies: Frequencies, words: Uint32Array): void {
  frequencies.photos++;
  for (const word of termsOf(words).words) frequencies.counts[word]++;
}

/** The rarity of each term. A photo that was not counted in `frequencies` counts as one more. */
export function raritiesOf(
  { words }: Terms,
  { photos, counts }: Frequencies,
  wasCounted: boolean,
): Float32Array {
  const own = wasCounted ? 0 : 1;
  const rarities = new Float32Array(words.length);
  for (let term = 0; term < words.length; term++)
    rarities[term] = rarity(photos + own, counts[words[term]] + own);
  return rarities;
}

/** One over the length of the weights; 0 if there are none. */
export function inverseNormOf({ counts }: Terms, rarities: Float32Array): number {
  let sum = 0;
  for (let term = 0; term < counts.length; term++) sum += counts[term] * rarities[term] ** 2;
  return sum && 1 / Math.sqrt(sum);
}
