import type { Matrix } from "@vl/core";
import { gatherRows, strideOf } from "@vl/core/authoring";
import { allRows, startFromData, type Table } from "@vl/core/authoring/kmeans";
import type { TrainKernelArena } from "./generated/kernel";
import type { Plan } from "./plan";

/** The starts that are cheap enough for the calling thread; nothing for k-means++. */
export function quickStart({ init, matrix, k, random }: Plan): Uint8Array | undefined {
  if (init === "kmeans++") return undefined;
  if (init === "data") return startFromData(matrix, allRows(matrix.rows), k, random);
  return init === "random" ? Uint8Array.from({ length: k * matrix.cols }, () => random.index(256)) : init;
}

/** The draws of k-means++, made ahead so that a worker can use them. */
export function spreadDraws({ k, random }: Plan): Float64Array {
  return Float64Array.from({ length: k }, () => random.res53());
}

/** k-means++: each draw picks a row with odds proportional to its squared distance from the centres so far. */
export function spreadStart(
  { arena, address }: Table<TrainKernelArena["exports"]>,
  matrix: Matrix<Uint8Array>,
  draws: Float64Array,
): Uint8Array {
  const { rows, cols } = matrix;
  const least = arena.reserve(4 * rows);
  arena.view(Uint32Array, least, rows).fill(0xffffffff);
  const chosen: number[] = [];
  for (const draw of draws) {
    const last = chosen.at(-1);
    const total =
      last === undefined ? 0 : arena.exports.lowerDistances(address, strideOf(cols), rows, last, least);
    let row = Math.floor(draw * rows);
    if (total > 0) {
      const distances = arena.view(Uint32Array, least, rows);
      row = -1;
      for (let rest = Math.min(total - 1, Math.floor(draw * total)); rest >= 0; ) rest -= distances[++row];
    }
    chosen.push(row);
  }
  arena.release(least);
  return gatherRows(matrix, chosen).data;
}
