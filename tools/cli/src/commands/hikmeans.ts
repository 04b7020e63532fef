import type { Matrix } from "@vl/core";
import {
  decodeHikmeans,
  encodeHikmeans,
  type HikmeansModel,
  hikmeansAssign,
  hikmeansAsync,
  hikmeansHistogram,
  hikmeansWords,
} from "@vl/hikmeans";
import { counted, wholeNumbers } from "@vl/node/internal";
import { Command } from "commander";
import type { TableFlags } from "../arrays/read";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { eachTable } from "../each-table";
import { integerFlag } from "../flags";
import { modelOutputs, readModel } from "../io/model";
import type { Output } from "../io/outputs";
import { asBytes, assignCommand, runTraining, type TrainFlags, trainCommand } from "../vocabulary";

interface PathFlags {
  paths?: string;
  words?: string;
  histogram?: string;
}

const TRAIN_EXAMPLE = "  vl hikmeans train descriptors.npy -k 10 --depth 4 -o tree.vlm";
const ASSIGN_EXAMPLE = "  vl hikmeans assign tree.vlm *.npy --words %-words.csv";

function pathOutputs(
  model: HikmeansModel,
  paths: Matrix<Uint32Array>,
  flags: PathFlags,
  inputName?: string,
): Output[] {
  const derived = (name: string | undefined, derive: typeof hikmeansWords): Output[] => {
    const values = name === undefined ? new Uint32Array(0) : derive(model, paths);
    return arrayOutputs(name, values, [values.length], inputName);
  };
  return [
    ...arrayOutputs(flags.paths, paths.data, [paths.rows, paths.cols], inputName),
    ...derived(flags.words, hikmeansWords),
    ...derived(flags.histogram, hikmeansHistogram),
  ];
}

function train(files: string[], flags: TrainFlags & PathFlags & { depth: number }): Promise<void> {
  return runTraining(
    "hikmeans",
    files,
    flags,
    { outputs: [flags.paths], convert: asBytes },
    async (data, options) => {
      const result = await hikmeansAsync(data, { ...options, depth: flags.depth });
      const { model, paths } = result;
      return {
        result,
        summary: `a tree of ${counted(model.centers.length / model.dimension, "centre")}`,
        files: [
          ...modelOutputs(flags.output, () => encodeHikmeans(model)),
          ...pathOutputs(model, paths, flags),
        ],
      };
    },
  );
}

async function assign(modelPath: string, files: string[], flags: TableFlags & PathFlags): Promise<void> {
  const model = await readModel(modelPath, decodeHikmeans);
  const patterns = { "--paths": flags.paths, "--words": flags.words, "--histogram": flags.histogram };
  return eachTable({ path: modelPath, dimension: model.dimension }, files, flags, patterns, (data, name) => {
    const paths = hikmeansAssign(model, wholeNumbers(data, Uint8Array));
    return {
      result: { paths },
      summary: `sent down ${counted(model.depth, "level")}`,
      files: pathOutputs(model, paths, flags, name),
    };
  });
}

export function hikmeansCommand(): Command {
  return new Command("hikmeans")
    .description("cluster byte vectors into a vocabulary tree")
    .addCommand(
      trainCommand("grow the tree")
        .requiredOption("--depth <levels>", "the number of levels", integerFlag(1, 64))
        .addOption(arrayOption("--paths <file>", "write each vector's path"))
        .addHelpText("after", `\nExample:\n${TRAIN_EXAMPLE}`)
        .action(train),
    )
    .addCommand(
      assignCommand("send each vector down the tree")
        .addOption(arrayOption("-o, --paths <file>", "write each vector's path"))
        .addOption(arrayOption("--words <file>", "write each path as one number"))
        .addOption(arrayOption("--histogram <file>", "write how many paths pass through each node"))
        .addHelpText("after", `\nExample:\n${ASSIGN_EXAMPLE}`)
        .action(assign),
    )
    .addHelpText("after", `\nExample:\n${TRAIN_EXAMPLE}\n${ASSIGN_EXAMPLE}`);
}
