import assert from "node:assert/strict";
import { ikmeans, ikmeansAssign } from "@vl/ikmeans";
import { nativeIkmeans, nativeIkmeansAssign } from "@vl/oracle";
import { kmeans } from "ml-kmeans";
import { rowRange, siftDescriptors } from "../descriptors";
import type { Report } from "../report";

export async function run(report: Report): Promise<void> {
  const data = rowRange(await siftDescriptors(), 0, 50_000);
  const options = { k: 256, maxIterations: 20 };
  await report.race({
    work: "train 50,000 × 128, K 256, 20 iterations",
    ours: () => ikmeans(data, options).model.centers.data,
    theirs: () => nativeIkmeans(data, options),
    check: assert.deepEqual,
    floor: 15,
  });
  const { model } = ikmeans(data, options);
  await report.race({
    work: "assign 50,000, K 256",
    ours: () => ikmeansAssign(model, data),
    theirs: () => nativeIkmeansAssign(model.centers.data, data),
    check: assert.deepEqual,
    floor: 7,
  });

  const few = rowRange(data, 0, 5000);
  const rows = Array.from({ length: few.rows }, (_, row) => [...rowRange(few, row, 1).data]);
  const init = rows.slice(0, 64);
  await report.race({
    work: "train 5,000 × 128, K 64, 10 iterations",
    peer: "ml-kmeans (float centres)",
    ours: () => ikmeans(few, { k: 64, maxIterations: 10, init }).distortion,
    theirs: () => kmeans(rows, 64, { initialization: init, maxIterations: 10, tolerance: 0 }),
    check: (distortion, theirs) => {
      const squares = theirs.computeInformation(rows).reduce((sum, { error, size }) => sum + error * size, 0);
      assert.ok(Math.abs(squares / few.rows / distortion - 1) < 0.01);
    },
  });
}
