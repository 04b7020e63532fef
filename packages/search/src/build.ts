import { VlError } from "@vl/core";
import { allocate, allocateCopy, checkIterable, checkMemory, concatenate, reject } from "@vl/core/authoring";
import { checkedFrames, packFrames, type Square, squareAround } from "./frames";
import { lowerBound, rarity } from "./inverted";
import type { SearchIndex, WordImage } from "./types";

/** An image on its way into an index. Its arrays are the builder's to change. */
export interface Entry {
  words: Uint32Array;
  packed?: Uint32Array;
  square: Square;
}

const MOST_IMAGES = 2 ** 24;
// An entry's word and frame, and then its posting and place.
const BUILDING_BYTES_PER_FEATURE = 15;

export function checkCapacity(images: number, features: number): void {
  if (images > MOST_IMAGES)
    throw new VlError("LIMIT_EXCEEDED", `An index holds at most ${MOST_IMAGES} images.`);
  checkMemory(`An index of ${features} features`, features * BUILDING_BYTES_PER_FEATURE);
}

/** Renumbers words that are too far apart for a table, and gives the word that each new number stands for. */
function renumber(entries: Entry[], features: number): Uint32Array {
  const all = concatenate(
    new Uint32Array(features),
    entries.map(({ words }) => words),
  ).sort();
  const distinct = all.filter((word, at) => word !== all[at - 1]);
  for (const { words } of entries)
    for (let at = 0; at < words.length; at++) words[at] = lowerBound(distinct, words[at]);
  return distinct;
}

/** The distinct words and their starts; and `next`, which has the start for each number in the entries' words. */
function layOut(
  entries: Entry[],
  features: number,
): Pick<SearchIndex, "words" | "starts"> & { next: Uint32Array } {
  let largest = 0;
  for (const { words } of entries)
    for (let at = 0; at < words.length; at++) if (words[at] > largest) largest = words[at];
  const meanings = largest > 8 * features ? renumber(entries, features) : undefined;
  const next = new Uint32Array(meanings?.length ?? largest + 1);
  let count = 0;
  for (const { words } of entries)
    for (let at = 0; at < words.length; at++) if (next[words[at]]++ === 0) count++;
  const words = allocate(Uint32Array, count);
  const starts = allocate(Uint32Array, count + 1);
  starts[0] = 0;
  for (let number = 0, rank = 0; number < next.length; number++) {
    if (next[number] === 0) continue;
    words[rank] = meanings ? meanings[number] : number;
    starts[rank + 1] = starts[rank] + next[number];
    next[number] = starts[rank++];
  }
  return { words, starts, next };
}

/** How many images the postings from `start` to `end` belong to. */
function countImages(postings: Uint32Array, start: number, end: number): number {
  let count = 1;
  for (let at = start + 1; at < end; at++) if ((postings[at] ^ postings[at - 1]) >>> 8) count++;
  return count;
}

/** Summed in the order of the words, so that the order of the images changes no bit. */
function inverseNormsOf(
  starts: Uint32Array,
  postings: Uint32Array,
  images: number,
): Float32Array<ArrayBuffer> {
  const sums = new Float64Array(images);
  for (let word = 0; word + 1 < starts.length; word++) {
    const end = starts[word + 1];
    const squared = rarity(images, countImages(postings, starts[word], end)) ** 2;
    for (let at = starts[word]; at < end; at++) sums[postings[at] >>> 8] += squared;
  }
  return allocateCopy(
    Float32Array,
    Float32Array.from(sums, (sum) => sum && 1 / Math.sqrt(sum)),
  );
}

/** A counting sort of all features by word. */
export function invert(byId: Map<string, Entry>): SearchIndex {
  const entries = [...byId.values()];
  const features = entries.reduce((sum, { words }) => sum + words.length, 0);
  const { words, starts, next } = layOut(entries, features);
  const postings = allocate(Uint32Array, features);
  const places = allocate(Uint8Array, entries.some(({ packed }) => packed) ? 3 * features : 0).fill(0);
  const squares = allocate(Float64Array, 3 * entries.length);
  for (const [image, { words: numbers, packed, square }] of entries.entries()) {
    squares.set([square.x, square.y, square.side], 3 * image);
    for (let row = 0; row < numbers.length; row++) {
      const at = next[numbers[row]]++;
      const frame = packed ? packed[row] : 0;
      postings[at] = (image << 8) | (frame & 255);
      if (!packed) continue;
      places[3 * at] = frame >>> 24;
      places[3 * at + 1] = frame >>> 16;
      places[3 * at + 2] = frame >>> 8;
    }
  }
  const inverseNorms = inverseNormsOf(starts, postings, entries.length);
  return { ids: [...byId.keys()], words, starts, postings, places, squares, inverseNorms };
}

/**
 * Builds an inverted file, reading `images` once. A later id replaces an earlier one.
 * @example const index = searchIndex([{ id: "cover.jpg", words, frames }]);
 */
export function searchIndex(images: Iterable<WordImage>): SearchIndex {
  checkIterable("images", images, "{ id, words, frames }");
  const byId = new Map<string, Entry>();
  let count = 0;
  let features = 0;
  for (const image of images) {
    const name = `images[${count++}]`;
    const frames = checkedFrames(name, image);
    if (typeof image.id !== "string") reject("INVALID_INPUT", `${name}.id`, "a string", image.id);
    features += image.words.length;
    checkCapacity(count, features);
    const square: Square = frames ? squareAround(frames) : { x: 0, y: 0, side: 0 };
    byId.set(image.id, { words: image.words.slice(), packed: frames && packFrames(frames, square), square });
  }
  return invert(byId);
}
