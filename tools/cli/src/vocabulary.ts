// What `vl kmeans`, `vl ikmeans` and `vl hikmeans` share.

import { type Matrix, type Progress, tic } from "@vl/core";
import { concatenate, type NumberArray, typeOf } from "@vl/core/authoring";
import { about, counted, type Table, wholeNumbers } from "@vl/node/internal";
import { Command, Option } from "commander";
import { ARRAY_FILES, readTable, type TableFlags, withTableFlags } from "./arrays/read";
import { arrayOutputs } from "./arrays/write";
import { eachTable, type Findings } from "./each-table";
import { countFlag, integerFlag, seedOption, workersOption } from "./flags";
import { modelOption } from "./io/output-option";
import { type OutputFlags, Outputs } from "./io/outputs";
import { withProgress } from "./progress";
import { duration, JSON_HELP, report, wrote } from "./report";
import { verboseLog } from "./vlfeat/verbose";

export interface TrainFlags extends TableFlags, OutputFlags {
  k: number;
  method: "auto" | "lloyd" | "elkan";
  maxIterations: number;
  seed: number;
  threads?: number;
  output?: string;
  json?: boolean;
  verbose?: number;
}

type CommonOptions = Pick<TrainFlags, "k" | "method" | "maxIterations" | "seed" | "threads"> & {
  onProgress: (progress: Progress) => void;
};

export function asBytes(table: Table): Matrix<Uint8Array> {
  return wholeNumbers(table, Uint8Array);
}

export function readVectors(path: string, flags: TableFlags): Promise<Matrix<Uint8Array>> {
  return about(path, async () => asBytes(await readTable(path, flags)));
}

/** The rows of all the files, in order, in the widest of their types. */
async function readAllVectors<Data extends NumberArray>(
  paths: string[],
  flags: TableFlags,
  convert: (table: Table) => Matrix<Data>,
): Promise<Matrix<Data>> {
  const parts: Matrix<Data>[] = [];
  for (const path of paths) {
    const part = await about(path, async () => convert(await readTable(path, flags)));
    if (part.rows === 0) continue;
    if (parts.length > 0 && part.cols !== parts[0].cols)
      throw new Error(`${path}: it has ${part.cols} columns, and the files before it ${parts[0].cols}`);
    parts.push(part);
  }
  if (parts.length === 0) throw new Error(`${paths.join(", ")}: there are no vectors to train on`);
  if (parts.length === 1) return parts[0];
  const arrays = parts.map(({ data }) => data);
  const widest = arrays.reduce((a, b) => (b.BYTES_PER_ELEMENT > a.BYTES_PER_ELEMENT ? b : a));
  const rows = parts.reduce((sum, part) => sum + part.rows, 0);
  const { cols } = parts[0];
  return { data: concatenate(new (typeOf(widest))(rows * cols), arrays), rows, cols };
}

export function trainCommand(description: string): Command {
  return withTableFlags(new Command("train"))
    .description(description)
    .argument("<vectors...>", `${ARRAY_FILES} files of whole numbers from 0 to 255, one vector per row`)
    .requiredOption("-k, --k <clusters>", "the number of clusters", integerFlag(1))
    .addOption(modelOption("save the model"))
    .addOption(
      new Option("--method <name>", "the algorithm; all give the same result")
        .choices(["auto", "lloyd", "elkan"])
        .default("auto"),
    )
    .option("--max-iterations <count>", "the most updates of the centres", integerFlag(0), 200)
    .addOption(seedOption())
    .addOption(workersOption())
    .option("--json", "print the full result")
    .option("-v, --verbose", "print what is done; twice for each update", countFlag);
}

export async function runTraining<Data extends NumberArray>(
  name: string,
  paths: string[],
  flags: TrainFlags,
  files: { inputs?: string[]; outputs: (string | undefined)[]; convert: (table: Table) => Matrix<Data> },
  train: (data: Matrix<Data>, options: CommonOptions) => Promise<Findings>,
): Promise<void> {
  const { k, method, maxIterations, seed, threads } = flags;
  const outputs = new Outputs([...paths, ...(files.inputs ?? [])], flags);
  await outputs.check([flags.output, ...files.outputs]);
  verboseLog(name, flags);
  const data = await readAllVectors(paths, flags, files.convert);
  const toc = tic();
  const {
    result,
    summary,
    files: written,
  } = await withProgress("Training", (onProgress) =>
    train(data, { k, method, maxIterations, seed, threads, onProgress }),
  );
  const took = duration(toc());
  await outputs.write(written);
  await report(
    flags.json,
    result,
    `${counted(data.rows, "vector")} of ${data.cols}: ${summary}, in ${took}${wrote(written)}`,
  );
}

/** Reports and writes each file's nearest centres. */
export function assignClusters(
  modelPath: string,
  centers: Matrix<NumberArray>,
  paths: string[],
  flags: TableFlags & { output?: string },
  assign: (data: Table) => Uint32Array,
): Promise<void> {
  return eachTable(
    { path: modelPath, dimension: centers.cols },
    paths,
    flags,
    { "--output": flags.output },
    (data, name) => {
      const assignments = assign(data);
      return {
        result: { assignments },
        summary: `in ${new Set(assignments).size} of ${counted(centers.rows, "cluster")}`,
        files: arrayOutputs(flags.output, assignments, [data.rows], name),
      };
    },
  );
}

export function assignCommand(description: string): Command {
  return withTableFlags(new Command("assign"))
    .description(description)
    .argument("<model>", "a model saved by train")
    .argument("<vectors...>", `${ARRAY_FILES} files`)
    .option("--json", JSON_HELP);
}
