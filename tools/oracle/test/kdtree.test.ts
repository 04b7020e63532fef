import { dsift } from "@vl/dsift";
import { digest, photo, shareWithin } from "@vl/fixtures";
import { kdforest, kdforestQuery } from "@vl/kdtree";
import { expect, test } from "vitest";
import { BUDGET, points, queries } from "../../../packages/kdtree/test/oracle-cases";
import { floatMatrix, NativeForest } from "../src";
import { expectRecording } from "./record";

test("the recording is what VLFeat gives", () => {
  const forest = new NativeForest(floatMatrix(points), 4);
  const [exact, budgeted] = [0, BUDGET].map(
    (budget) => forest.query(floatMatrix(queries), 1, budget).distances,
  );
  forest.free();
  return expectRecording("kdtree", {
    search: { exact: digest(exact), recall: shareWithin(budgeted, exact, 0) },
  });
});

test.each([
  [1, "median"],
  [4, "median"],
  [4, "mean"],
  [8, "mean"],
])("%i trees split at the %s have VLFeat's recall on descriptors", async (trees, split) => {
  const data = dsift(await photo("coffee.png"), { step: 4, binSize: 5 }).descriptors;
  const wanted = dsift(await photo("chelsea.png"), { step: 7, binSize: 5 }).descriptors;
  const [ours, theirs] = [
    kdforest(data, { trees, split }),
    new NativeForest(floatMatrix(data), trees, split),
  ];
  const exact = kdforestQuery(ours, wanted).distances.data;
  for (const budget of [32, 256]) {
    const recall = shareWithin(
      kdforestQuery(ours, wanted, { maxComparisons: budget }).distances.data,
      exact,
      0,
    );
    expect(recall).toBeGreaterThanOrEqual(
      shareWithin(theirs.query(floatMatrix(wanted), 1, budget).distances, exact, 0) - 0.03,
    );
  }
  theirs.free();
});
