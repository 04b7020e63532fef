// The pairs of frames that share a word. Each side's coordinates are in sides of its square, from its centre.
import { angleOf, type Frames, logScaleOf, packedAt, type Square, TURN, xOf, yOf } from "./frames";
import { lowerBound } from "./inverted";
import type { Term } from "./score";
import type { SearchIndex } from "./types";

export interface Match {
  /** In the indexed image. */
  x: number;
  y: number;
  /** In the query. */
  u: number;
  v: number;
  /** From the image's frame to the query's: the logarithm of the scales' ratio, and the angle from 0 to 2π. */
  growth: number;
  turn: number;
  /** Less than 1 where the word repeats, so that a pattern does not outvote the rest. */
  weight: number;
}

export interface QuerySide {
  frames: Frames;
  square: Square;
  /** The query's rows for each word. */
  rowsOf: Map<number, number[]>;
  terms: Term[];
}

// A word that gives more pairs than this in one image is a texture.
const MOST_PAIRS_PER_WORD = 64;
const MOST_MATCHES = 4000;

export function groupRows(words: Uint32Array): Map<number, number[]> {
  const rowsOf = new Map<number, number[]>();
  words.forEach((word, row) => {
    if (!rowsOf.get(word)?.push(row)) rowsOf.set(word, [row]);
  });
  return rowsOf;
}

/** In the order of their turns. */
export function matchesWith(index: SearchIndex, image: number, query: QuerySide): Match[] {
  const { postings } = index;
  const { data, cols } = query.frames;
  const [centreX, centreY, side] = query.square;
  const matches: Match[] = [];
  for (const { word, count, start, end } of query.terms) {
    const first = lowerBound(postings, image * 256, start, end);
    let last = first;
    while (last < end && postings[last] >>> 8 === image) last++;
    const pairs = count * (last - first);
    if (pairs === 0 || pairs > MOST_PAIRS_PER_WORD) continue;
    for (const row of query.rowsOf.get(word) as number[]) {
      for (let at = first; at < last; at++) {
        const packed = packedAt(index, at);
        const turns = (data[row * cols + 3] - angleOf(packed)) / TURN;
        matches.push({
          x: xOf(packed),
          y: yOf(packed),
          u: (data[row * cols] - centreX) / side,
          v: (data[row * cols + 1] - centreY) / side,
          growth: Math.log(data[row * cols + 2] / side) - logScaleOf(packed),
          turn: (turns - Math.floor(turns)) * TURN,
          weight: 1 / Math.sqrt(pairs),
        });
      }
    }
  }
  if (matches.length > MOST_MATCHES) matches.sort((a, b) => b.weight - a.weight).splice(MOST_MATCHES);
  return matches.sort((a, b) => a.turn - b.turn);
}
