import { type Bytes, type ModelFormat, ModelReader, reject, writeModel } from "@vl/core/authoring";
import { checkIndex } from "./inverted";
import type { SearchIndex } from "./types";

const FORMAT: ModelFormat = { kind: "search", version: 1, sizeCount: 5 };

/** An index as one versioned, checksummed buffer. */
export function encodeSearchIndex(index: SearchIndex): Uint8Array<ArrayBuffer> {
  checkIndex("index", index);
  const { ids, words, starts, postings, places, squares, inverseNorms } = index;
  // JSON keeps any string, even half of a surrogate pair.
  if (!ids.every((id) => typeof id === "string")) reject("INVALID_INPUT", "index.ids", "strings", ids);
  const text = new TextEncoder().encode(JSON.stringify(ids));
  return writeModel(
    FORMAT,
    [ids.length, text.length, words.length, postings.length, places.length / 3],
    [text, squares, inverseNorms, words, starts, postings, places],
  );
}

function parseIds(text: Uint8Array): string[] | undefined {
  try {
    const ids: unknown = JSON.parse(new TextDecoder().decode(text));
    return Array.isArray(ids) && ids.every((id) => typeof id === "string") ? ids : undefined;
  } catch {
    return undefined;
  }
}

function isInOrder({ ids, words, starts, postings }: SearchIndex): boolean {
  if (starts[0] !== 0 || starts[words.length] !== postings.length) return false;
  for (let word = 0; word < words.length; word++) {
    const end = starts[word + 1];
    if (end <= starts[word] || end > postings.length || (word > 0 && words[word] <= words[word - 1]))
      return false;
    for (let at = starts[word] + 1; at < end; at++)
      if (postings[at] >>> 8 < postings[at - 1] >>> 8) return false;
    if (postings[end - 1] >>> 8 >= ids.length) return false;
  }
  return true;
}

/** Opens what `encodeSearchIndex` wrote, or throws `INVALID_FILE`. A large index shares `bytes`: leave them unchanged. */
export function decodeSearchIndex(bytes: Bytes): SearchIndex {
  const reader = new ModelReader(FORMAT, bytes);
  const [images, textBytes, words, features, framed] = reader.sizes;
  const index: SearchIndex = {
    ids: parseIds(reader.array(Uint8Array, textBytes)) ?? reader.refuse("its ids are not a list of strings"),
    squares: reader.array(Float64Array, 3 * images),
    inverseNorms: reader.array(Float32Array, images),
    words: reader.array(Uint32Array, words),
    starts: reader.array(Uint32Array, words + 1),
    postings: reader.array(Uint32Array, features),
    places: reader.array(Uint8Array, 3 * framed),
  };
  reader.finish();
  const hasFrames = index.squares.some((side, at) => at % 3 === 2 && side > 0);
  if (
    new Set(index.ids).size !== images ||
    index.ids.length !== images ||
    framed !== (hasFrames ? features : 0)
  )
    reader.refuse("its sizes do not fit each other");
  if (
    !index.squares.every(Number.isFinite) ||
    !index.inverseNorms.every((value) => value >= 0 && value < Infinity)
  )
    reader.refuse("it holds a number that is out of range");
  if (!isInOrder(index)) reader.refuse("its postings are out of order");
  return index;
}
