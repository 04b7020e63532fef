// What building and searching an inverted file share.
import { checkArray, checkLength, checkObject, reject } from "@vl/core/authoring";
import type { SearchIndex } from "./types";

/** A word's weight. The 1 keeps it above 0 for a word in every image, so that one image can be searched too. */
export function rarity(images: number, imagesWithWord: number): number {
  // Engines differ in the last bit, which rounding hides.
  return Math.fround(Math.log((images + 1) / Math.max(1, imagesWithWord)));
}

/** The first place in `sorted` whose number is at least `value`. */
export function lowerBound(sorted: Uint32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function checkIndex(name: string, index: SearchIndex): void {
  checkObject(name, index, "an index from searchIndex");
  const { ids, words, starts, postings, places, squares, inverseNorms } = index;
  if (!Array.isArray(ids)) reject("INVALID_INPUT", name, "an index from searchIndex", index);
  const check = (field: string, array: ArrayLike<number>, kind: string, length: number): void => {
    checkArray(`${name}.${field}`, array, [kind]);
    checkLength(`${name}.${field}`, array, [length]);
  };
  check("words", words, "Uint32Array", words?.length);
  check("starts", starts, "Uint32Array", words.length + 1);
  check("postings", postings, "Uint32Array", starts[words.length]);
  check("places", places, "Uint8Array", places?.length && 3 * postings.length);
  check("squares", squares, "Float64Array", 3 * ids.length);
  check("inverseNorms", inverseNorms, "Float32Array", ids.length);
}
