// From pictures to a compact vocabulary: dense SIFT, a vocabulary tree, and AIB to cut it to a few words.
import { aib, aibCut, aibTable } from "@vl/aib";
import { dsift } from "@vl/dsift";
import { hikmeans, hikmeansAssign, hikmeansWords } from "@vl/hikmeans";
import { ikmeans, ikmeansAssign } from "@vl/ikmeans";
import { svmAccuracy } from "./classify";
import { type Digit, loadDigits } from "./digits";

const TREE = { k: 10, depth: 3 };
const LARGE: number = TREE.k ** TREE.depth;
const SMALL = 40;

/** The classifier's view of a digit: the square root of how often each word occurs. */
function bagOf(words: Iterable<number>, size: number): Float32Array {
  const counts = new Float32Array(size);
  for (const word of words) counts[word]++;
  return counts.map(Math.sqrt);
}

export async function run(): Promise<Record<string, number>> {
  const { train, test } = await loadDigits();
  const describe = ({ image }: Digit): ReturnType<typeof dsift>["descriptors"] =>
    dsift(image, { binSize: 4, step: 2 }).descriptors;
  const descriptors = train.map(describe);

  const tree = hikmeans(descriptors, TREE).model;
  const wordsOf = (digit: Digit): Uint32Array => hikmeansWords(tree, hikmeansAssign(tree, describe(digit)));
  const table = aibTable(
    train.map(wordsOf),
    train.map(({ label }) => label),
    { rows: LARGE, cols: 10 },
  );
  const cut = aibCut(aib(table, { clusterNull: true }), SMALL);
  const plain = ikmeans(descriptors, { k: SMALL }).model;

  return {
    [`A tree of ${LARGE} words, % right`]: svmAccuracy(train, test, (digit) => bagOf(wordsOf(digit), LARGE)),
    [`Cut by AIB to ${SMALL} words, % right`]: svmAccuracy(train, test, (digit) =>
      bagOf(
        wordsOf(digit).map((word) => cut[word]),
        SMALL,
      ),
    ),
    [`Plain k-means with ${SMALL} words, % right`]: svmAccuracy(train, test, (digit) =>
      bagOf(ikmeansAssign(plain, describe(digit)), SMALL),
    ),
  };
}
