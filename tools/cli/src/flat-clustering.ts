// What `vl kmeans train` and `vl ikmeans train` share.
import type { Matrix } from "@vl/core";
import { counted } from "@vl/node/internal";
import { Option } from "commander";
import { arrayOption, arrayOutputs } from "./arrays/write";
import type { Findings } from "./each-table";
import { modelOutputs } from "./io/model";
import type { TrainFlags } from "./vocabulary";

export interface FlatFlags extends TrainFlags {
  init: string;
  centers?: string;
  assignments?: string;
}

interface Clustering {
  model: { centers: Matrix<Uint8Array | Float32Array | Float64Array> };
  assignments: Uint32Array;
  iterations: number;
  converged: boolean;
}

function startsInWords(starts: readonly string[]): string {
  return `${starts.join(", ")} or a file of centres`;
}

/** The first of `starts` is the default. */
export function initOption(starts: readonly string[]): Option {
  return new Option("--init <start>", startsInWords(starts)).default(starts[0]);
}

export function centersOption(): Option {
  return arrayOption("--centers <file>", "write the centres").knownBy(({ rows }, { k }) => rows === k);
}

export function assignmentsOption(): Option {
  return arrayOption("--assignments <file>", "write each vector's cluster");
}

/** The start that `--init` names, or undefined if it names a file. */
export function namedStart<Start extends string>(starts: readonly Start[], init: string): Start | undefined {
  const named = starts.find((start) => start === init);
  if (!named && !init.includes(".")) throw new Error(`--init must be ${startsInWords(starts)}`);
  return named;
}

export function clusteringFindings(
  flags: FlatFlags,
  result: Clustering,
  distortion: string,
  encode: () => Uint8Array,
): Findings {
  const { model, assignments, iterations, converged } = result;
  const { data, rows, cols } = model.centers;
  const outcome = `${converged ? "" : "not "}converged after ${counted(iterations, "update")}`;
  return {
    result,
    summary: `${counted(rows, "centre")}, ${outcome}, distortion ${distortion}`,
    files: [
      ...modelOutputs(flags.output, encode),
      ...arrayOutputs(flags.centers, data, [rows, cols]),
      ...arrayOutputs(flags.assignments, assignments, [assignments.length]),
    ],
  };
}
