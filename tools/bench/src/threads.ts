import assert from "node:assert/strict";
import { releaseMemory } from "@vl/core";
import { formatSeconds, secondsInTurns, timeOnce, type Work } from "./measure";
import type { Report, Row } from "./report";

/** An `…Async` call on two threads beside its synchronous twin. Its first call also starts the workers. */
export async function raceThreads<T>(
  report: Report,
  row: Row,
  alone: Work<T>,
  shared: Work<T>,
): Promise<void> {
  releaseMemory();
  const [wanted, first] = [await timeOnce(alone), await timeOnce(shared)];
  assert.deepEqual(first.result, wanted.result);
  // Idle workers leave after a second, so each turn of the twin would be followed by a first call.
  const [[seconds], [oneThread]] = [
    await secondsInTurns([shared], [first.seconds]),
    await secondsInTurns([alone], [wanted.seconds]),
  ];
  report.row({ ...row, peer: "ours on one thread" }, seconds, oneThread);
  report.figure(
    `${row.work}, first call`,
    `${formatSeconds(first.seconds)}; ${(oneThread / first.seconds).toFixed(2)}×`,
  );
}
