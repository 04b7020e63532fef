import assert from "node:assert/strict";
import { releaseMemory } from "@vl/core";
import { shareWithin } from "@vl/fixtures";
import {
  decodeHikmeans,
  encodeHikmeans,
  type HikmeansResult,
  hikmeans,
  hikmeansAssign,
  hikmeansAsync,
} from "@vl/hikmeans";
import { NativeTree } from "@vl/oracle";
import { millionDenseDescriptors, rowRange, siftDescriptors } from "../descriptors";
import { formatSeconds, mebibytes, peakKernelBytes, secondsPerCall, timeOnce } from "../measure";
import type { Report } from "../report";

/** Subtrees in which a cluster ran empty differ on purpose. */
function checkPaths(ours: Uint32Array, theirs: Uint32Array): void {
  assert.ok(shareWithin(ours, theirs, 0) > 0.999);
}

async function races(report: Report): Promise<void> {
  const data = rowRange(await siftDescriptors(), 0, 100_000);
  const options = { k: 10, depth: 4 };
  const trees: NativeTree[] = [];
  await report.race({
    work: "train 100,000 × 128, K 10, depth 4",
    ours: () => hikmeans(data, options),
    theirs: () => trees.push(new NativeTree(data, options)),
    check: ({ paths }) => checkPaths(paths.data, trees[0].assign(data)),
    floor: 14,
  });
  const { model } = hikmeans(data, options);
  await report.race({
    work: "assign 100,000 down it",
    ours: () => hikmeansAssign(model, data).data,
    theirs: () => trees[0].assign(data),
    check: checkPaths,
    floor: 6.5,
  });
  for (const tree of trees) tree.free();
  await report.race({
    work: "train on two threads",
    peer: "ours on one",
    ours: () => hikmeansAsync(data, { ...options, threads: 2 }),
    theirs: () => hikmeans(data, options),
    check: assert.deepEqual,
    floor: 1.4,
  });
}

async function atScale(report: Report): Promise<void> {
  const data = await millionDenseDescriptors();
  releaseMemory();
  const results: HikmeansResult[] = [];
  const training = await timeOnce(() =>
    peakKernelBytes(() => results.push(hikmeans(data, { k: 10, depth: 6 }))),
  );
  const [{ model, paths }] = results;
  // The centres are held twice for a moment: as they are collected, and as the result.
  const further = training.result + paths.data.byteLength + 2 * model.centers.length;
  report.figure(
    "Train a million dense descriptors, K 10, depth 6",
    `${formatSeconds(training.seconds)}; kernel and results take ${mebibytes(further)}, ${(further / data.data.length).toFixed(1)}× the data`,
  );

  const file = encodeHikmeans(model);
  const damaged = file.slice();
  damaged[100] ^= 1;
  const load = await secondsPerCall(() => decodeHikmeans(file));
  const checksum = await secondsPerCall(() => assert.throws(() => decodeHikmeans(damaged)));
  report.figure(
    `Load that model of ${mebibytes(file.length)}`,
    `${formatSeconds(load)}; its checksum alone takes ${formatSeconds(checksum)}`,
  );
  const image = rowRange(data, 0, 1000);
  const first = await timeOnce(() => hikmeansAssign(model, image));
  report.figure(
    "Send 1,000 descriptors down it",
    `${formatSeconds(await secondsPerCall(() => hikmeansAssign(model, image)))}, after ${formatSeconds(first.seconds)} for the first call`,
  );
}

export async function run(report: Report): Promise<void> {
  await races(report);
  await atScale(report);
}
