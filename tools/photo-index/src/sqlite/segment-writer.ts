// Writes segments: from the words of the tail, or by merging others. Memory and transactions stay small.
import { inBatches } from "../store/store";
import { wordSpaceOf } from "../words/vocabulary";
import { type CountedGeneration, inverseNormIn, storedWords } from "./generation";
import type { Lease } from "./lease";
import {
  type Block,
  insertBlock,
  PHOTO_BITS,
  PHOTO_MASK,
  readBlocks,
  reserveSegment,
  type Segment,
  shiftFor,
} from "./segment";

/** Features, in any order that keeps each word's photos ascending. */
interface Run {
  words: Uint32Array;
  photos: Uint16Array;
}

/** From `first` up to, but without, `end`. */
interface WordRange {
  first: number;
  end: number;
}

const POSTINGS_AT_ONCE = 2 ** 20;
const BLOCKS_PER_WRITE = 4096;
const PHOTOS_PER_READ = 256;
const DROPPED = -1;

/** A counting sort by word. The range starts at a block's first word. */
function blocksOf(runs: Run[], { first, end }: WordRange, shift: number): Block[] {
  const next = new Uint32Array(end - first + 1);
  for (const { words } of runs) for (let at = 0; at < words.length; at++) next[words[at] - first + 1]++;
  for (let word = 1; word < next.length; word++) next[word] += next[word - 1];
  const postings = new Uint32Array(next[end - first]);
  const blockWords = 2 ** shift;
  const blocks: Block[] = [];
  for (let word = 0; word < end - first; word += blockWords)
    blocks.push(postings.subarray(next[word], next[Math.min(end - first, word + blockWords)]));
  for (const { words, photos } of runs)
    for (let at = 0; at < words.length; at++)
      postings[next[words[at] - first]++] = ((words[at] & (blockWords - 1)) << PHOTO_BITS) | photos[at];
  return blocks;
}

/** Gives the number of postings. */
async function writeRange(
  lease: Lease,
  id: number,
  shift: number,
  range: WordRange,
  runs: Run[],
): Promise<number> {
  const blocks = blocksOf(runs, range, shift);
  for (const batch of inBatches([...blocks.keys()], BLOCKS_PER_WRITE))
    await lease.write(() => {
      for (const at of batch) insertBlock(lease.connection, id, (range.first >> shift) + at, blocks[at]);
    });
  return runs.reduce((sum, { words }) => sum + words.length, 0);
}

/** An unpublished segment of the photos that follow the serial `after`. Each has its words, unless it has gone. */
export async function writeFromWords(
  lease: Lease,
  generation: CountedGeneration,
  after: number,
  tail: number[],
): Promise<Segment> {
  const { connection } = lease;
  const runs: Run[] = [];
  const serials: number[] = [];
  const inverseNorms: number[] = [];
  for (const batch of inBatches(tail, PHOTOS_PER_READ)) {
    const lists = await lease.read(() =>
      batch.map((serial) => storedWords(connection, generation.id, serial)),
    );
    for (const [at, words] of lists.entries()) {
      if (!words) continue;
      runs.push({ words, photos: new Uint16Array(words.length).fill(serials.length) });
      serials.push(batch[at]);
      inverseNorms.push(inverseNormIn(generation, batch[at], words));
    }
  }
  const end = wordSpaceOf(generation.vocabulary);
  const shift = shiftFor(
    runs.reduce((sum, { words }) => sum + words.length, 0),
    end,
  );
  const id = await lease.write(() => reserveSegment(connection, generation.id));
  const postings = await writeRange(lease, id, shift, { first: 0, end }, runs);
  const last = tail[tail.length - 1];
  return {
    id,
    after,
    last,
    shift,
    postings,
    serials: Uint32Array.from(serials),
    inverseNorms: Float32Array.from(inverseNorms),
  };
}

/** A source's postings in a range of words, with its photos at their new `positions`. */
async function readRun(
  lease: Lease,
  { id, shift }: Segment,
  positions: Int32Array,
  { first, end }: WordRange,
): Promise<Run> {
  const firstBlock = first >> shift;
  const numbers = Array.from({ length: ((end - 1) >> shift) - firstBlock + 1 }, (_, at) => firstBlock + at);
  const blocks = await lease.read(() => readBlocks(lease.connection, id, numbers));
  const most = blocks.reduce((sum, { length }) => sum + length, 0);
  const words = new Uint32Array(most);
  const photos = new Uint16Array(most);
  let length = 0;
  for (const [at, block] of blocks.entries()) {
    const blockStart = numbers[at] << shift;
    for (let place = 0; place < block.length; place++) {
      const word = blockStart + (block[place] >>> PHOTO_BITS);
      const position = positions[block[place] & PHOTO_MASK];
      if (word < first || word >= end || position === DROPPED) continue;
      words[length] = word;
      photos[length++] = position;
    }
  }
  return { words: words.subarray(0, length), photos };
}

/** An unpublished segment in place of consecutive `sources`, without the photos that are `removed`. */
export async function writeMerged(
  lease: Lease,
  generation: CountedGeneration,
  sources: Segment[],
  removed: Set<number>,
): Promise<Segment> {
  const serials: number[] = [];
  const inverseNorms: number[] = [];
  const positions = sources.map((source) =>
    Int32Array.from(source.serials, (serial, at) => {
      if (removed.has(serial)) return DROPPED;
      inverseNorms.push(source.inverseNorms[at]);
      return serials.push(serial) - 1;
    }),
  );
  const wordSpace = wordSpaceOf(generation.vocabulary);
  const read = sources.reduce((sum, { postings }) => sum + postings, 1);
  const shift = shiftFor(read, wordSpace);
  const wordsAtOnce = Math.ceil((wordSpace * POSTINGS_AT_ONCE) / read / 2 ** shift) * 2 ** shift;
  const id = await lease.write(() => reserveSegment(lease.connection, generation.id));
  let postings = 0;
  for (let first = 0; first < wordSpace; first += wordsAtOnce) {
    const range = { first, end: Math.min(wordSpace, first + wordsAtOnce) };
    const runs: Run[] = [];
    for (const [at, source] of sources.entries())
      runs.push(await readRun(lease, source, positions[at], range));
    postings += await writeRange(lease, id, shift, range, runs);
  }
  const covered = { after: sources[0].after, last: sources[sources.length - 1].last };
  return {
    id,
    ...covered,
    shift,
    postings,
    serials: Uint32Array.from(serials),
    inverseNorms: Float32Array.from(inverseNorms),
  };
}
