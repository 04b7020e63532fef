import {
  allocate,
  checkExclusive,
  checkOptionNames,
  integerOption,
  numberOption,
  reject,
} from "@vl/core/authoring";
import { checkTree, findRoots } from "./labels";
import type { EdgeMap, EdgeOptions, QuickshiftTree } from "./types";

function chooseLevels(tree: QuickshiftTree, options: EdgeOptions): number[] {
  checkOptionNames(options, ["levels", "maxLevels"]);
  checkExclusive(options, "levels", "maxLevels");
  const { levels, maxLevels = 50 } = options;
  if (levels !== undefined) {
    if (!Array.isArray(levels)) reject("INVALID_OPTION", "levels", "an array of distances", levels);
    return Array.from(levels, (level, i) => numberOption(`levels[${i}]`, level, 0));
  }
  const all = [...new Set(tree.lengths.map(Math.floor))]
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
    .slice(1);
  if (all.length <= integerOption("maxLevels", maxLevels, 1)) return all;
  if (maxLevels === 1) return all.slice(-1);
  return Array.from(
    { length: maxLevels },
    (_, i) => all[Math.round((i * (all.length - 1)) / (maxLevels - 1))],
  );
}

/**
 * The edge stability map: for each pixel, the last level at which its right or lower neighbour is in another
 * segment, or 0. A level cuts the links at least that long. The last row and column always count as edges.
 */
export function quickshiftEdges(tree: QuickshiftTree, options: EdgeOptions = {}): EdgeMap {
  checkTree(tree, true);
  const { width, height } = tree;
  const levels = chooseLevels(tree, options);
  const data = allocate(Float64Array, width * height);
  for (const level of levels) {
    const roots = findRoots(tree, (length) => length >= level);
    for (let y = 0, pixel = 0; y < height; y++) {
      for (let x = 0; x < width; x++, pixel++) {
        if (
          x + 1 === width ||
          y + 1 === height ||
          roots[pixel] !== roots[pixel + 1] ||
          roots[pixel] !== roots[pixel + width]
        )
          data[pixel] = level;
      }
    }
  }
  return { data, width, height, channels: 1, levels };
}
