import { VlError } from "@vl/core";
import {
  allocate,
  checkArray,
  checkLength,
  checkObject,
  checkSize,
  numberOption,
  reject,
} from "@vl/core/authoring";
import type { QuickshiftTree, Segments } from "./types";

const UNKNOWN = -1;
const ON_PATH = -2;

export function checkTree(tree: QuickshiftTree, willCut: boolean): void {
  checkObject("tree", tree, "a result of quickshift");
  const { parents, lengths } = tree;
  const shape = [checkSize("tree.width", tree.width), checkSize("tree.height", tree.height)];
  checkArray("tree.parents", parents, ["Int32Array"]);
  checkLength("tree.parents", parents, shape);
  checkArray("tree.lengths", lengths, ["Float64Array"]);
  checkLength("tree.lengths", lengths, shape);
  const bad = parents.findIndex((parent) => parent < 0 || parent >= parents.length);
  if (bad >= 0) reject("INVALID_INPUT", `tree.parents[${bad}]`, "the index of a pixel", parents[bad]);
  if (willCut && tree.medoid)
    throw new VlError(
      "INVALID_INPUT",
      "A medoid tree has scores rather than lengths, so it cannot be cut at a distance.",
    );
}

/** The root of each pixel once the links that `isCut` are gone. Medoid links may run in a circle, which then has one root. */
export function findRoots(
  { parents, lengths }: QuickshiftTree,
  isCut: (length: number) => boolean,
): Int32Array {
  const roots = new Int32Array(parents.length).fill(UNKNOWN);
  const path: number[] = [];
  for (let start = 0; start < parents.length; start++) {
    let pixel = start;
    while (roots[pixel] === UNKNOWN) {
      roots[pixel] = ON_PATH;
      path.push(pixel);
      if (!isCut(lengths[pixel])) pixel = parents[pixel];
    }
    const root = roots[pixel] === ON_PATH ? pixel : roots[pixel];
    while (path.length > 0) roots[path.pop() as number] = root;
  }
  return roots;
}

/**
 * The segments of a tree: all the pixels that lead to one root. `maxDistance` first cuts the longer links,
 * so that one tree gives a segmentation at every distance up to its own.
 */
export function quickshiftLabels(tree: QuickshiftTree, maxDistance?: number): Segments {
  checkTree(tree, maxDistance !== undefined);
  const longest =
    maxDistance === undefined ? Infinity : numberOption("maxDistance", maxDistance, 0, Infinity);
  const roots = findRoots(tree, (length) => length > longest);
  const labels = allocate(Uint32Array, roots.length);
  let count = 0;
  for (let x = 0; x < tree.width; x++) {
    for (let pixel = x; pixel < roots.length; pixel += tree.width)
      if (roots[pixel] === pixel) labels[pixel] = count++;
  }
  for (let pixel = 0; pixel < roots.length; pixel++) labels[pixel] = labels[roots[pixel]];
  return { labels, count };
}
