import assert from "node:assert/strict";
import { releaseMemory } from "@vl/core";
import { formatSeconds, median, timeOnce, type Work } from "./measure";
import type { Report, Row } from "./report";

const TURNS = 5;

/** An `…Async` call on two threads beside its synchronous twin. Its first call also starts the workers. */
export async function raceThreads<T>(
  report: Report,
  row: Row,
  alone: Work<T>,
  shared: Work<T>,
): Promise<void> {
  releaseMemory();
  const wanted = await timeOnce(alone);
  const first = await timeOnce(shared);
  assert.deepEqual(first.result, wanted.result);
  const times: number[][] = [[], []];
  for (let turn = 0; turn < TURNS; turn++) {
    // Idle workers leave after a second, so an untimed call brings them back.
    await shared();
    for (const [side, work] of [shared, alone].entries()) times[side].push((await timeOnce(work)).seconds);
  }
  const [seconds, oneThread] = times.map(median);
  report.row({ ...row, peer: "ours on one thread" }, seconds, oneThread);
  report.figure(
    `${row.work}, first call`,
    `${formatSeconds(first.seconds)}; ${(oneThread / first.seconds).toFixed(2)}×`,
  );
}
