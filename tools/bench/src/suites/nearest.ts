// Exact nearest-neighbour search, beside faiss and SciPy.

import assert from "node:assert/strict";
import { type Matrix, Random } from "@vl/core";
import { pairwiseDistances, vectorDistance } from "@vl/core/math";
import { randomBytes } from "@vl/fixtures";
import { ikmeans, ikmeansAssign } from "@vl/ikmeans";
import { kdforest, kdforestQuery } from "@vl/kdtree";
import { floatMatrix } from "@vl/oracle";
import { matchDescriptors, matchDescriptorsAsync } from "@vl/sift";
import { rowRange, siftDescriptors } from "../descriptors";
import { formatSeconds, timeOnce } from "../measure";
import { pythonPeer, SAMPLING_STEP } from "../python";
import type { Report } from "../report";
import { raceThreads } from "../threads";

type Bytes = Matrix<Uint8Array>;

const FAISS = "faiss, flat";

/** faiss's floats hold these sums of whole numbers exactly, so its distances must be ours. */
function flatSearch(points: Bytes, queries: Bytes, k: number): ReturnType<typeof pythonPeer<number[]>> {
  return pythonPeer<number[]>("nearest.flat", points, queries, k);
}

async function raceMatching(report: Report, work: string, a: Bytes, b: Bytes, floor?: number): Promise<void> {
  await report.race({
    work,
    peer: FAISS,
    ours: () => matchDescriptors(a, b),
    theirs: await flatSearch(b, a, 2),
    check: async ({ squaredDistances }, fetch) => {
      const twos = await fetch();
      const clear = twos.filter((least, at) => at % 2 === 0 && 1.5 * least < twos[at + 1]);
      assert.deepEqual([...squaredDistances], clear);
    },
    floor,
  });
}

/** A mutual test should cost small and lopsided sets no second search. */
async function raceMutual(report: Report, a: Bytes, b: Bytes): Promise<void> {
  await report.race({
    work: `mutual match, ${a.rows.toLocaleString("en-US")} with ${b.rows}`,
    peer: "the same without `mutual`",
    ours: () => matchDescriptors(a, b, { mutual: true }),
    theirs: () => matchDescriptors(a, b),
    check: (mutual, plain) => assert.ok(mutual.pairs.rows > 0 && mutual.pairs.rows <= plain.pairs.rows),
    floor: 0.8,
  });
}

async function raceAssigning(report: Report, data: Bytes, k: number, floor: number): Promise<void> {
  const { model } = ikmeans(data, { k, maxIterations: 2 });
  await report.race({
    work: `assign 50,000 to ${k.toLocaleString("en-US")} centres`,
    peer: FAISS,
    ours: () => ikmeansAssign(model, data),
    theirs: await flatSearch(model.centers, data, 1),
    check: async (words, fetch) => {
      const distanceOf = (word: number, row: number): number =>
        vectorDistance(rowRange(data, row, 1).data, rowRange(model.centers, word, 1).data);
      assert.deepEqual(Array.from(words, distanceOf), await fetch());
    },
    floor,
  });
}

async function raceForests(report: Report, points: Bytes, queries: Bytes): Promise<void> {
  const theirs = await flatSearch(points, queries, 1);
  for (const [type, data, wanted] of [
    ["bytes", points, queries],
    ["floats", floatMatrix(points), floatMatrix(queries)],
  ] as const) {
    const forest = kdforest(data);
    await report.race({
      work: `exact forest search, 500 queries in 100,000, ${type}`,
      peer: FAISS,
      ours: () => kdforestQuery(forest, wanted),
      theirs,
      check: async ({ distances }, fetch) => assert.deepEqual([...distances.data], await fetch()),
      floor: 1,
    });
  }
}

async function raceInSpace(report: Report): Promise<void> {
  const random = new Random(1);
  const [points, queries] = [500_000, 100_000].map((rows) => ({
    data: Float64Array.from({ length: 3 * rows }, () => random.res53()),
    rows,
    cols: 3,
  }));
  const forest = kdforest(points);
  const ours = (): Int32Array => kdforestQuery(forest, queries, { k: 8 }).indices.data;
  report.figure(
    "First call on the 3-D forest, which checks and copies it",
    formatSeconds((await timeOnce(ours)).seconds),
  );
  await report.race({
    work: "8 neighbours of 100,000 among 500,000 3-D points",
    peer: "SciPy's cKDTree",
    ours,
    theirs: await pythonPeer<number[]>("nearest.tree", points, queries, 8),
    check: async (indices, fetch) => assert.deepEqual(indices, Int32Array.from(await fetch())),
    floor: 1.2,
  });
}

async function racePairwise(report: Report, a: Bytes, b: Bytes): Promise<void> {
  const theirs = await pythonPeer<number[]>("nearest.pairwise", a, b, SAMPLING_STEP);
  // Off the whole numbers, which would be summed as bytes. The gaps stay exactly as they were.
  const doubles = [a, b].map((matrix) => ({
    ...matrix,
    data: Float64Array.from(matrix.data, (value) => value + 0.5),
  }));
  const floats = [a, b].map((matrix) => ({ ...matrix, data: Float32Array.from(matrix.data) }));
  for (const [type, [first, second]] of [
    ["bytes", [a, b]],
    ["bytes held as floats", floats],
    ["other doubles", doubles],
  ] as const) {
    await report.race({
      work: `\`pairwiseDistances\`, 2,000 × 2,000 × 128, ${type}`,
      peer: "SciPy's cdist",
      ours: () => pairwiseDistances(first, second).data,
      theirs,
      check: async (all, fetch) =>
        assert.deepEqual([...all.filter((_, at) => at % SAMPLING_STEP === 0)], await fetch()),
      floor: 2,
    });
  }
}

export async function run(report: Report): Promise<void> {
  const all = await siftDescriptors();
  const twoSets = (rows: number): [Bytes, Bytes] => [rowRange(all, 0, rows), rowRange(all, rows, rows)];
  const noise = (seed: number): Bytes => ({ data: randomBytes(4000 * 128, seed), rows: 4000, cols: 128 });
  await raceMatching(report, "match 8,000 with 8,000", ...twoSets(8000), 2);
  await raceMatching(report, "match 4,000 with 4,000 of random bytes", noise(1), noise(2));
  await raceMutual(report, rowRange(all, 0, 200), rowRange(all, 100, 200));
  await raceMutual(report, rowRange(all, 0, 5000), rowRange(all, 100, 50));
  const [a, b] = twoSets(20_000);
  await raceThreads(
    report,
    { work: "`matchDescriptorsAsync`, 20,000 with 20,000" },
    () => matchDescriptors(a, b),
    () => matchDescriptorsAsync(a, b, { threads: 2 }),
  );
  await raceAssigning(report, rowRange(all, 0, 50_000), 256, 1.4);
  await raceAssigning(report, rowRange(all, 0, 50_000), 4096, 2);
  await raceForests(report, rowRange(all, 0, 100_000), rowRange(all, 100_000, 500));
  await raceInSpace(report);
  await racePairwise(report, ...twoSets(2000));
}
