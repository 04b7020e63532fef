// Turns an inverted file back into its images.
import { allocate, allocateCopy, checkIterable, checkOptionNames, reject } from "@vl/core/authoring";
import { checkCapacity, type Entry, invert } from "./build";
import { angleOf, logScaleOf, packedAt, squareOf, xOf, yOf } from "./frames";
import { checkIndex } from "./inverted";
import type { ImagesOptions, MergeOptions, SearchIndex, WordImage } from "./types";

function idsOption(name: string, given: Iterable<string>): string[] {
  const isIterable = typeof given === "object" && given !== null && Symbol.iterator in given;
  const ids = isIterable ? [...given] : [];
  if (!isIterable || ids.some((id) => typeof id !== "string"))
    reject("INVALID_OPTION", name, "an array or other iterable of ids", given);
  return ids;
}

function entriesOf(index: SearchIndex): Entry[] {
  const { ids, words, starts, postings, places } = index;
  const next = new Uint32Array(ids.length + 1);
  for (let at = 0; at < postings.length; at++) next[(postings[at] >>> 8) + 1]++;
  for (let image = 0; image < ids.length; image++) next[image + 1] += next[image];
  const allWords = new Uint32Array(postings.length);
  const allPacked = new Uint32Array(places.length / 3);
  const entries = ids.map((_, image): Entry => {
    const square = squareOf(index, image);
    const own = (all: Uint32Array): Uint32Array => all.subarray(next[image], next[image + 1]);
    return { words: own(allWords), packed: square.side > 0 ? own(allPacked) : undefined, square };
  });
  for (let word = 0; word < words.length; word++) {
    for (let at = starts[word]; at < starts[word + 1]; at++) {
      const to = next[postings[at] >>> 8]++;
      allWords[to] = words[word];
      if (places.length > 0) allPacked[to] = packedAt(index, at);
    }
  }
  return entries;
}

/**
 * One index that answers exactly as if it had been built at once. A later id replaces an earlier one.
 * @example const next = mergeSearchIndexes([index, searchIndex(added)], { without: ["old.jpg"] });
 */
export function mergeSearchIndexes(indexes: Iterable<SearchIndex>, options: MergeOptions = {}): SearchIndex {
  checkIterable("indexes", indexes, "indexes");
  checkOptionNames(options, ["without"]);
  const { without = [] } = options;
  const unwanted = idsOption("without", without);
  const parts = [...indexes];
  let images = 0;
  let features = 0;
  for (const [number, index] of parts.entries()) {
    checkIndex(`indexes[${number}]`, index);
    images += index.ids.length;
    features += index.postings.length;
  }
  checkCapacity(images, features);
  const byId = new Map<string, Entry>();
  for (const index of parts)
    for (const [image, entry] of entriesOf(index).entries()) byId.set(index.ids[image], entry);
  for (const id of unwanted) byId.delete(id);
  return invert(byId);
}

/** The entries of a few images, from one pass that keeps nothing of the others. */
function someEntries(index: SearchIndex, wanted: Set<string>): Map<number, Entry> {
  const { ids, words, starts, postings } = index;
  const isWanted = new Uint8Array(ids.length);
  const found = new Map<number, { words: number[]; packed: number[] }>();
  for (let image = 0; image < ids.length; image++) {
    if (!wanted.has(ids[image])) continue;
    isWanted[image] = 1;
    found.set(image, { words: [], packed: [] });
  }
  for (let at = 0, word = 0; at < postings.length; at++) {
    if (isWanted[postings[at] >>> 8] === 0) continue;
    while (starts[word + 1] <= at) word++;
    const own = found.get(postings[at] >>> 8);
    own?.words.push(words[word]);
    own?.packed.push(packedAt(index, at));
  }
  const entries = new Map<number, Entry>();
  for (const [image, own] of found) {
    const square = squareOf(index, image);
    const packed = square.side > 0 ? Uint32Array.from(own.packed) : undefined;
    entries.set(image, { words: Uint32Array.from(own.words), packed, square });
  }
  return entries;
}

/**
 * The images of an index, with their words in ascending order and their frames as it rounded them.
 * @example for (const image of indexedImages(index)) console.log(image.id, search(index, image));
 */
export function* indexedImages(index: SearchIndex, options: ImagesOptions = {}): Generator<WordImage> {
  checkIndex("index", index);
  checkOptionNames(options, ["ids"]);
  const entries =
    options.ids === undefined ? entriesOf(index) : someEntries(index, new Set(idsOption("ids", options.ids)));
  for (const [image, { words, packed, square }] of entries.entries()) {
    const { x, y, side } = square;
    const data = allocate(Float64Array, 4 * (packed?.length ?? 0));
    packed?.forEach((frame, row) => {
      data[4 * row] = x + side * xOf(frame);
      data[4 * row + 1] = y + side * yOf(frame);
      data[4 * row + 2] = side * Math.fround(Math.exp(logScaleOf(frame)));
      data[4 * row + 3] = angleOf(frame);
    });
    const frames = packed && { data, rows: packed.length, cols: 4 };
    yield { id: index.ids[image], words: allocateCopy(Uint32Array, words), frames };
  }
}
