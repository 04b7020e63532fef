import assert from "node:assert/strict";
import { Random } from "@vl/core";
import { decodeSearchIndex, encodeSearchIndex, search, searchIndex, type WordImage } from "@vl/search";
import { formatSeconds, secondsPerCall, timeOnce } from "../measure";
import { pythonPeer } from "../python";
import type { Report } from "../report";

const IMAGES = 100_000;
const WORDS_EACH = 300;
const QUERIES = 100;

/** Words of uneven frequency, as a real vocabulary has. */
function randomWords(length: number, vocabulary: number, random: Random): Uint32Array {
  const words = new Uint32Array(length);
  for (let at = 0; at < length; at++) words[at] = vocabulary * random.real2() ** 1.3;
  return words;
}

function rowOf(words: Uint32Array, row: number): Uint32Array {
  return words.subarray(row * WORDS_EACH, (row + 1) * WORDS_EACH);
}

/** Each image's frames are a different stretch of `pool`. */
function imageAt(words: Uint32Array, pool: Float32Array, row: number): WordImage {
  const data = pool.subarray(4 * row, 4 * (row + WORDS_EACH));
  return { id: `${row}`, words: rowOf(words, row), frames: { data, rows: WORDS_EACH, cols: 4 } };
}

async function measure(report: Report, vocabulary: number, counts: number[]): Promise<void> {
  const random = new Random(1);
  const words = randomWords(IMAGES * WORDS_EACH, vocabulary, random);
  const pool = Float32Array.from(
    { length: 4 * (IMAGES + WORDS_EACH) },
    (_, at) => 1 + [640, 480, 8, 6.28][at % 4] * random.real2(),
  );
  const among = `${vocabulary.toLocaleString("en-US")} words`;
  let index = searchIndex([]);
  for (const count of counts) {
    const images = Array.from({ length: count }, (_, row) => imageAt(words, pool, row));
    const built = await timeOnce(() => searchIndex(images));
    index = built.result;
    const file = encodeSearchIndex(index);
    const loaded = await timeOnce(() => decodeSearchIndex(file));
    report.figure(
      `${count.toLocaleString("en-US")} images, ${among}`,
      `built in ${formatSeconds(built.seconds)}, loaded in ${formatSeconds(loaded.seconds)}, ${(file.length / count / WORDS_EACH).toFixed(2)} bytes a feature`,
    );
  }
  // A fifth of each query comes from one image.
  const asked = randomWords(QUERIES * WORDS_EACH, vocabulary, random);
  const queries = Array.from({ length: QUERIES }, (_, row) => {
    rowOf(asked, row).set(rowOf(words, row).subarray(0, WORDS_EACH / 5));
    return imageAt(asked, pool, row);
  });
  const matrixOf = (data: Uint32Array): object => ({
    data,
    rows: data.length / WORDS_EACH,
    cols: WORDS_EACH,
  });
  await report.race({
    work: `Scoring ${QUERIES} queries against 100,000 images, ${among}`,
    peer: "SciPy",
    floor: 1.5,
    ours: () => queries.map((query) => Number(search(index, { words: query.words })[0].id)),
    theirs: await pythonPeer<number[]>("sparse.scoring", matrixOf(words), matrixOf(asked), vocabulary),
    check: async (ours, theirs) => assert.deepEqual(ours, await theirs()),
  });
  assert(queries.every((query) => search(index, query)[0].verified));
  const seconds = await secondsPerCall(() => queries.map((query) => search(index, query)));
  report.figure(`A query with its geometric check, ${among}`, formatSeconds(seconds / QUERIES));
}

export async function run(report: Report): Promise<void> {
  await measure(report, 1_000_000, [IMAGES / 4, IMAGES / 2, IMAGES]);
  await measure(report, 65_536, [IMAGES]);
}
