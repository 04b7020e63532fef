import type { Matrix } from "@vl/core";
import { all, pause, type Steps, type Task } from "../work/steps";

/** A window as `hogWindows` describes it, in an array of its own so that it can be dropped alone. */
export interface Row {
  features: Uint8Array;
  /** The number of the photo that it is from. */
  photo: number;
}

/** A call of `hogWindows` on a part of a photo. */
export interface Cutting {
  windows: Task<Matrix<Uint8Array>>;
  photo: number;
}

export function* rowsFrom(cuttings: Cutting[], onEachDone?: () => void): Steps<Row[]> {
  const matrices = yield* all(
    cuttings.map(({ windows }) => windows),
    onEachDone,
  );
  const described: Row[] = [];
  for (const [index, { data, rows, cols }] of matrices.entries()) {
    const { photo } = cuttings[index];
    for (let row = 0; row < rows; row++)
      described.push({ features: data.slice(row * cols, (row + 1) * cols), photo });
    yield* pause();
  }
  return described;
}
