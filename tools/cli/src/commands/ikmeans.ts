import { decodeIkmeans, encodeIkmeans, ikmeansAssign, ikmeansAsync } from "@vl/ikmeans";
import { counted } from "@vl/node/internal";
import { Command } from "commander";
import type { TableFlags } from "../arrays/read";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { modelOutputs, readModel } from "../io/model";
import {
  asBytes,
  assignClusters,
  assignCommand,
  readVectors,
  runTraining,
  type TrainFlags,
  trainCommand,
} from "../vocabulary";

interface FlatFlags extends TrainFlags {
  init: string;
  centers?: string;
  assignments?: string;
}

const STARTS = ["data", "random", "kmeans++"] as const;
const TRAIN_EXAMPLE = "  vl ikmeans train descriptors.npy -k 256 -o vocabulary.vlm";
const ASSIGN_EXAMPLE = "  vl ikmeans assign vocabulary.vlm *.npy -o %-words.csv";

async function train(paths: string[], flags: FlatFlags): Promise<void> {
  const named = STARTS.find((start) => start === flags.init);
  if (!named && !flags.init.includes("."))
    throw new Error(`--init must be ${STARTS.join(", ")} or a file of centres`);
  const init = named ?? (await readVectors(flags.init, flags));
  const names = { inputs: named ? [] : [flags.init], outputs: [flags.centers, flags.assignments] };
  return runTraining("ikmeans", paths, flags, { ...names, convert: asBytes }, async (data, options) => {
    const result = await ikmeansAsync(data, { ...options, init });
    const { model, iterations, converged, distortion } = result;
    return {
      result,
      summary: `${counted(flags.k, "centre")}, ${converged ? "" : "not "}converged after ${counted(iterations, "update")}, distortion ${distortion.toFixed(1)}`,
      files: [
        ...modelOutputs(flags.output, () => encodeIkmeans(model)),
        ...arrayOutputs(flags.centers, model.centers.data, [flags.k, data.cols]),
        ...arrayOutputs(flags.assignments, result.assignments, [data.rows]),
      ],
    };
  });
}

async function assign(
  modelPath: string,
  paths: string[],
  flags: TableFlags & { output?: string },
): Promise<void> {
  const model = await readModel(modelPath, decodeIkmeans);
  return assignClusters(modelPath, model.centers, paths, flags, (data) =>
    ikmeansAssign(model, asBytes(data)),
  );
}

export function ikmeansCommand(): Command {
  return new Command("ikmeans")
    .description("cluster byte vectors with integer k-means")
    .addCommand(
      trainCommand("find the centres")
        .option("--init <start>", `${STARTS.join(", ")} or a file of centres`, "data")
        .addOption(
          arrayOption("--centers <file>", "write the centres").knownBy(({ rows }, { k }) => rows === k),
        )
        .addOption(arrayOption("--assignments <file>", "write each vector's cluster"))
        .addHelpText("after", `\nExample:\n${TRAIN_EXAMPLE}`)
        .action(train),
    )
    .addCommand(
      assignCommand("find each vector's nearest centre")
        .addOption(arrayOption("-o, --output <file>", "write each vector's cluster"))
        .addHelpText("after", `\nExample:\n${ASSIGN_EXAMPLE}`)
        .action(assign),
    )
    .addHelpText("after", `\nExample:\n${TRAIN_EXAMPLE}\n${ASSIGN_EXAMPLE}`);
}
