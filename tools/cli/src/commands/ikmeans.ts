import { decodeIkmeans, encodeIkmeans, ikmeansAssign, ikmeansAsync } from "@vl/ikmeans";
import { Command } from "commander";
import type { TableFlags } from "../arrays/read";
import { arrayOption } from "../arrays/write";
import {
  assignmentsOption,
  centersOption,
  clusteringFindings,
  type FlatFlags,
  initOption,
  namedStart,
} from "../flat-clustering";
import { readModel } from "../io/model";
import {
  asBytes,
  assignClusters,
  assignCommand,
  readVectors,
  runTraining,
  trainCommand,
} from "../vocabulary";

const STARTS = ["data", "random", "kmeans++"] as const;
const TRAIN_EXAMPLE = "  vl ikmeans train descriptors.npy -k 256 -o vocabulary.vlm";
const ASSIGN_EXAMPLE = "  vl ikmeans assign vocabulary.vlm *.npy -o %-words.csv";

async function train(paths: string[], flags: FlatFlags): Promise<void> {
  const named = namedStart(STARTS, flags.init);
  const init = named ?? (await readVectors(flags.init, flags));
  const names = { inputs: named ? [] : [flags.init], outputs: [flags.centers, flags.assignments] };
  return runTraining("ikmeans", paths, flags, { ...names, convert: asBytes }, async (data, options) => {
    const result = await ikmeansAsync(data, { ...options, init });
    const distortion = result.distortion.toFixed(1);
    return clusteringFindings(flags, result, distortion, () => encodeIkmeans(result.model));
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
        .addOption(initOption(STARTS))
        .addOption(centersOption())
        .addOption(assignmentsOption())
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
