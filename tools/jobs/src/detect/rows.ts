import type { Matrix } from "@vl/core";
import { all, pause, type Steps, type Task } from "../work/steps";

/** The windows that some calls of `hogWindows` describe, each in an array of its own so that it can be dropped alone. */
export function* rowsFrom(tasks: Task<Matrix<Uint8Array>>[], onEachDone?: () => void): Steps<Uint8Array[]> {
  const windows: Uint8Array[] = [];
  for (const { data, rows, cols } of yield* all(tasks, onEachDone)) {
    for (let row = 0; row < rows; row++) windows.push(data.slice(row * cols, (row + 1) * cols));
    yield* pause();
  }
  return windows;
}
