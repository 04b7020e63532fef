import assert from "node:assert/strict";
import { aib } from "@vl/aib";
import { type Matrix, Random } from "@vl/core";
import { maxDifference } from "@vl/fixtures";
import { nativeAib } from "@vl/oracle";
import { formatSeconds, mebibytes, peakKernelBytes, secondsPerCall, timeOnce } from "../measure";
import type { Report } from "../report";

/** Large enough counts that no two rows tie, so that the trees can be compared. */
function denseCounts(rows: number, cols: number): Matrix<Uint32Array> {
  const random = new Random(1);
  return {
    data: Uint32Array.from({ length: rows * cols }, () => random.index(cols > 2 ? 1000 : 1_000_000)),
    rows,
    cols,
  };
}

/** Like visual words: most are seen a few times, with a few labels, so many rows are equal. */
function sparseCounts(rows: number, cols: number): Matrix<Uint32Array> {
  const random = new Random(1);
  const data = new Uint32Array(rows * cols);
  for (let row = 0; row < rows; row++) {
    const favourite = random.index(cols);
    for (let seen = Math.min(1000, Math.floor(2 / random.real3())); seen > 0; seen--) {
      data[row * cols + (random.index(2) ? favourite : random.index(cols))]++;
    }
  }
  return { data, rows, cols };
}

export async function run(report: Report): Promise<void> {
  for (const cols of [20, 2, 100]) {
    const table = denseCounts(4000, cols);
    await report.race({
      work: `4,000 × ${cols} counts`,
      ours: () => aib(table),
      theirs: () => nativeAib(table),
      check: (ours, theirs) => {
        // With two labels, some losses are closer than doubles can tell, and those merges may swap places.
        if (cols > 2) assert.deepEqual(ours.parents, theirs.parents);
        assert.ok(maxDifference(ours.costs, theirs.costs) < 1e-9);
      },
      floor: cols === 20 ? 10 : undefined,
    });
  }
  const times: number[] = [];
  for (const rows of [4000, 8000, 16_000, 32_000]) {
    const table = sparseCounts(rows, 20);
    times.push(await secondsPerCall(() => aib(table)));
  }
  const growth = times.slice(1).map((seconds, i) => `${(seconds / times[i]).toFixed(1)}×`);
  report.figure(
    "Sparse counts of 20 labels: 4,000 rows, then doubling to 32,000",
    `${formatSeconds(times[0])}, then ${growth.join(", ")}`,
  );
  for (const [kind, table] of Object.entries({
    dense: denseCounts(50_000, 20),
    sparse: sparseCounts(50_000, 20),
  })) {
    const { result, seconds } = await timeOnce(() => peakKernelBytes(() => aib(table)));
    report.figure(`50,000 × 20, ${kind}`, `${formatSeconds(seconds)}; peak ${mebibytes(result)}`);
  }
}
