// The pairs of frames that share a word. Each side's coordinates are in sides of its square, from its centre.
import { angleOf, type Frames, logScaleOf, packedAt, type Square, TURN, xOf, yOf } from "./frames";
import type { Terms } from "./terms";
import type { SearchIndex } from "./types";

export interface Match {
  /** In the indexed image. */
  x: number;
  y: number;
  /** In the query. */
  u: number;
  v: number;
  /** From the image's frame to the query's: the logarithm of the scales' ratio, and the angle from 0 to 2π. */
  logScale: number;
  rotation: number;
  /** Less than 1 where the word repeats, so that a pattern does not outvote the rest. */
  weight: number;
}

export interface QuerySide {
  frames: Frames;
  square: Square;
  /** The query's rows for each word. */
  rowsOf: Map<number, number[]>;
  terms: Terms;
}

// A word that gives more pairs than this in one image is a texture.
const MOST_PAIRS_PER_WORD = 64;
// A position among them must fit 12 bits.
const MOST_MATCHES = 4000;
const FILTER_SIZE = 8192;

export function groupRows(words: Uint32Array): Map<number, number[]> {
  const rowsOf = new Map<number, number[]>();
  words.forEach((word, row) => {
    if (!rowsOf.get(word)?.push(row)) rowsOf.set(word, [row]);
  });
  return rowsOf;
}

function matchOf(packed: number, { frames, square }: QuerySide, row: number, pairs: number): Match {
  const { data, cols } = frames;
  const { side } = square;
  const turns = (data[row * cols + 3] - angleOf(packed)) / TURN;
  return {
    x: xOf(packed),
    y: yOf(packed),
    u: (data[row * cols] - square.x) / side,
    v: (data[row * cols + 1] - square.y) / side,
    logScale: Math.fround(Math.log(data[row * cols + 2] / side)) - logScaleOf(packed),
    rotation: (turns - Math.floor(turns)) * TURN,
    weight: 1 / Math.sqrt(pairs),
  };
}

/** Sorts numbers that hold a rotation above a position, which is several times faster than comparing objects. */
function byRotation(matches: Match[]): Match[] {
  const keys = new Uint32Array(matches.length);
  for (let at = 0; at < keys.length; at++) keys[at] = ((matches[at].rotation * 2 ** 16) << 12) | at;
  keys.sort();
  return matches.map((_, at) => matches[keys[at] & 4095]);
}

/** For each of `images`, its matches in the order of their rotations. One pass over the query's postings finds them all. */
export function matchesWith(index: SearchIndex, images: number[], query: QuerySide): Match[][] {
  const { postings } = index;
  const lists = new Map(images.map((image): [number, Match[]] => [image, []]));
  // Far quicker to ask than the map, and seldom wrong.
  const mayBeWanted = new Uint8Array(FILTER_SIZE);
  for (const image of images) mayBeWanted[image % FILTER_SIZE] = 1;
  const { length, words, counts, starts, ends } = query.terms;
  for (let term = 0; term < length; term++) {
    const end = ends[term];
    for (let first = starts[term], last = first + 1; first < end; first = last++) {
      const image = postings[first] >>> 8;
      if (mayBeWanted[image % FILTER_SIZE] === 0) continue;
      while (last < end && postings[last] >>> 8 === image) last++;
      const matches = lists.get(image);
      const pairs = counts[term] * (last - first);
      if (!matches || pairs > MOST_PAIRS_PER_WORD) continue;
      for (const row of query.rowsOf.get(words[term]) as number[])
        for (let at = first; at < last; at++) matches.push(matchOf(packedAt(index, at), query, row, pairs));
    }
  }
  return [...lists.values()].map((matches) => {
    if (matches.length > MOST_MATCHES) matches.sort((a, b) => b.weight - a.weight).splice(MOST_MATCHES);
    return byRotation(matches);
  });
}
