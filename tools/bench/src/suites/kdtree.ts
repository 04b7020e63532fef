import assert from "node:assert/strict";
import { shareWithin } from "@vl/fixtures";
import { type KdForest, kdforest, kdforestQuery } from "@vl/kdtree";
import { floatMatrix, NativeForest } from "@vl/oracle";
import { rowRange, siftDescriptors } from "../descriptors";
import { formatSeconds, secondsPerCall } from "../measure";
import type { Report } from "../report";

const TREES = 4;
const BUDGET = 256;

export async function run(report: Report): Promise<void> {
  const all = await siftDescriptors();
  const points = rowRange(all, 0, 100_000);
  const queries = rowRange(all, 100_000, 1000);
  const floatPoints = floatMatrix(points);
  const floatQueries = floatMatrix(queries);
  const exact = kdforestQuery(kdforest(points), queries).distances.data;
  const recallOf = (distances: ArrayLike<number>): number => shareWithin(distances, exact, 0);
  const theirs = new NativeForest(floatPoints, TREES);
  const theirSearch = (): Float32Array => theirs.query(floatQueries, 1, BUDGET).distances;
  const theirRecall = recallOf(theirSearch());

  for (const [type, data, wanted] of [
    ["bytes", points, queries],
    ["floats", floatPoints, floatQueries],
  ] as const) {
    const search = (forest: KdForest): Float64Array =>
      kdforestQuery(forest, wanted, { maxComparisons: BUDGET }).distances.data;
    const forest = kdforest(data, { trees: TREES });
    const check = (): void => assert.ok(recallOf(search(forest)) >= theirRecall - 0.03);
    await report.race({
      work: `build ${TREES} trees on 100,000 SIFT descriptors, ${type}`,
      ours: () => kdforest(data, { trees: TREES }),
      theirs: () => new NativeForest(floatPoints, TREES).free(),
      check,
      floor: 3,
    });
    await report.race({
      work: `1,000 queries of ${BUDGET} comparisons, ${type}`,
      ours: () => search(forest),
      theirs: theirSearch,
      check,
      floor: type === "bytes" ? 4 : 3,
    });
    report.figure(
      `Recall of the nearest, ${type}`,
      `${recallOf(search(forest))}; VLFeat's is ${theirRecall}`,
    );
    const one = { ...wanted, data: wanted.data.subarray(0, wanted.cols), rows: 1 };
    report.figure(
      `One query in a call of its own, ${type}`,
      formatSeconds(await secondsPerCall(() => kdforestQuery(forest, one, { maxComparisons: BUDGET }))),
    );
  }
  theirs.free();
}
