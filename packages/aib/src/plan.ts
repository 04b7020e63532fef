// What the synchronous and the asynchronous form share.
import { type Matrix, VlError } from "@vl/core";
import {
  allocateCopy,
  booleanOption,
  callbackOption,
  checkMatrix,
  checkMemory,
  checkOptionNames,
  log,
  rejectCell,
} from "@vl/core/authoring";
import { ASYNC_OPTION_NAMES } from "@vl/core/authoring/workers";
import type { AibAsyncOptions, AibTable, AibTree, Cells } from "./types";

export interface Plan {
  matrix: Matrix<Cells>;
  clusterNull: boolean;
  job: string;
  /** Counts further work, of which there are two units for each row. */
  advance: (amount: number) => void;
}

function checkTable(table: AibTable): Matrix<Cells> {
  const matrix = checkMatrix<Cells>("table", table, [Float64Array, Float32Array, Uint32Array]);
  const { data, rows, cols } = matrix;
  let isAllZero = true;
  for (let index = 0; index < data.length; index++) {
    if (!(data[index] >= 0 && data[index] < Infinity))
      rejectCell("table", index, cols, "finite and not negative", data[index]);
    if (data[index] > 0) isAllZero = false;
  }
  if (isAllZero)
    throw new VlError("INVALID_INPUT", `table must have a positive cell; all ${rows} × ${cols} are zero.`);
  return matrix;
}

export function planMerging(table: AibTable, options: AibAsyncOptions, isAsync: boolean): Plan {
  const matrix = checkTable(table);
  checkOptionNames(options, ["clusterNull", "onProgress", ...(isAsync ? ASYNC_OPTION_NAMES : [])]);
  const { clusterNull = false } = options;
  const onProgress = callbackOption("onProgress", options.onProgress);
  const job = `aib on ${matrix.rows} × ${matrix.cols}`;
  checkMemory(job, 32 * matrix.rows);
  let done = 0;
  const advance = (amount: number): void => {
    done += amount;
    onProgress?.({ done, total: 2 * matrix.rows });
  };
  return { matrix, clusterNull: booleanOption("clusterNull", clusterNull), job, advance };
}

export function finishMerging({ job }: Plan, { valueCount, root, parents, costs }: AibTree): AibTree {
  log("info", () => `${job}: the values hold ${costs[0]} nats about the labels`);
  return {
    valueCount,
    root,
    parents: allocateCopy(Int32Array, parents),
    costs: allocateCopy(Float64Array, costs),
  };
}
