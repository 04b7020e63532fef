// From descriptors to words. One descent of a tree often misses the nearest word, and a match often lies in the second.
import { type Matrix, type MatrixLike, VlError } from "@vl/core";
import {
  allocate,
  allocateCopy,
  checkArray,
  checkByteRows,
  checkMatrix,
  checkObject,
  checkOptionNames,
  checkSize,
  eachByteBlock,
  integerOption,
  putByteRows,
  reject,
  runWithModel,
  strideOf,
} from "@vl/core/authoring";
import { loadTree, type WordsKernelArena, wordsKernel } from "./generated/kernel";
import type { Vocabulary, WordOptions } from "./types";

const LEAST_BEAM = 4;
const MOST_WORDS_EACH = 64;
const MOST_LEVELS = 64;
// A further word is kept while its squared distance is within this factor of the nearest one's.
const REACH = 1.6;
const NONE = 2 ** 32 - 1;

/** For each centre, the first centre and the size of the node below it. */
function nodesBelow({ k, depth, dimension, nodeSizes, centers }: Vocabulary): Uint32Array {
  const count = Math.floor(centers.length / dimension);
  const below = new Uint32Array(2 * count);
  const refuse = (): never => {
    throw new VlError(
      "INVALID_INPUT",
      "vocabulary is not a tree from hikmeans: its nodes do not fit its centres.",
    );
  };
  let node = 0;
  let end = 0;
  const visit = (level: number): void => {
    const first = end;
    const size = nodeSizes[node++];
    end += size;
    if (!(size <= k && end <= count)) refuse();
    for (let centre = first; level < depth && centre < first + size; centre++) {
      below[2 * centre] = end;
      below[2 * centre + 1] = nodeSizes[node];
      visit(level + 1);
    }
  };
  visit(1);
  if (node !== nodeSizes.length || end * dimension !== centers.length) refuse();
  return below;
}

function checkVocabulary(vocabulary: Vocabulary): void {
  checkObject("vocabulary", vocabulary, "the model of a hikmeans result");
  const k = checkSize("vocabulary.k", vocabulary.k);
  const depth = checkSize("vocabulary.depth", vocabulary.depth);
  checkSize("vocabulary.dimension", vocabulary.dimension);
  checkArray("vocabulary.nodeSizes", vocabulary.nodeSizes, ["Uint32Array"]);
  checkArray("vocabulary.centers", vocabulary.centers, ["Uint8Array"]);
  if (k ** depth > 2 ** 32 || depth > MOST_LEVELS)
    throw new VlError(
      "LIMIT_EXCEEDED",
      `A vocabulary has at most 2³² words and ${MOST_LEVELS} levels; this has ${k} to the ${depth}.`,
    );
}

/** The words, and the row that each came from. */
function descend(vocabulary: Vocabulary, matrix: Matrix<Uint8Array>, count: number): [number[], number[]] {
  const { k, depth, dimension, nodeSizes, centers } = vocabulary;
  const upload = (arena: WordsKernelArena): number => {
    const below = arena.put(nodesBelow(vocabulary));
    const centres = putByteRows(arena, centers, dimension);
    return loadTree(arena, { centres, stride: strideOf(dimension), k, depth, below, rootSize: nodeSizes[0] });
  };
  const width = Math.max(LEAST_BEAM, count);
  const [words, sources]: number[][] = [[], []];
  runWithModel(wordsKernel, "visualWords", vocabulary, upload, (arena, tree) => {
    eachByteBlock(arena, matrix, (block, first, rows) => {
      const address = arena.reserve(8 * rows * width);
      arena.exports.nearestWords(tree, block, rows, width, address);
      const found = arena.view(Uint32Array, address, 2 * rows * width);
      for (let row = 0, at = 0; row < rows; row++, at += 2 * width) {
        const farthest = Math.min(NONE - 1, REACH * found[at]);
        for (let rank = 0; rank < count && found[at + 2 * rank] <= farthest; rank++) {
          words.push(found[at + 2 * rank + 1]);
          sources.push(first + row);
        }
      }
    });
  });
  return [words, sources];
}

/**
 * The nearest words of a vocabulary tree to each descriptor, with a frame for each word: what `searchIndex` and
 * `search` take. Words are numbered as `hikmeansWords` numbers them.
 * @example const hits = search(index, visualWords(model, sift(image), { count: 3 }));
 */
export function visualWords(
  vocabulary: Vocabulary,
  features: { descriptors: MatrixLike<Uint8Array>; frames: MatrixLike<Float64Array | Float32Array> },
  options: WordOptions = {},
): { words: Uint32Array<ArrayBuffer>; frames: Matrix<Float64Array<ArrayBuffer>> } {
  checkVocabulary(vocabulary);
  checkObject("features", features, "{ frames, descriptors }");
  const matrix = checkByteRows("features.descriptors", features.descriptors);
  const { data, rows, cols } = checkMatrix<Float64Array | Float32Array>("features.frames", features.frames, [
    Float64Array,
    Float32Array,
  ]);
  if (rows !== matrix.rows)
    reject("INVALID_INPUT", "features.frames.rows", `${matrix.rows}, one for each descriptor`, rows);
  if (rows > 0 && matrix.cols !== vocabulary.dimension)
    reject(
      "INVALID_INPUT",
      "features.descriptors.cols",
      `${vocabulary.dimension}, the vocabulary's dimension`,
      matrix.cols,
    );
  checkOptionNames(options, ["count"]);
  const [words, sources] = descend(
    vocabulary,
    matrix,
    integerOption("count", options.count ?? 1, 1, MOST_WORDS_EACH),
  );
  const frames = allocate(Float64Array, sources.length * cols);
  for (let at = 0; at < sources.length; at++)
    for (let col = 0; col < cols; col++) frames[at * cols + col] = data[sources[at] * cols + col];
  return {
    words: allocateCopy(Uint32Array, Uint32Array.from(words)),
    frames: { data: frames, rows: sources.length, cols },
  };
}
