import { decodeKmeans, encodeKmeans, kmeansAssign, kmeansAsync } from "@vl/kmeans";
import { about, finiteNumbers } from "@vl/node/internal";
import { Command, Option } from "commander";
import { ARRAY_FILES, readTable, type TableFlags, withTableFlags } from "../arrays/read";
import { arrayOption } from "../arrays/write";
import { integerFlag, numberFlag, seedOption } from "../flags";
import {
  assignmentsOption,
  centersOption,
  clusteringFindings,
  type FlatFlags,
  initOption,
  namedStart,
} from "../flat-clustering";
import { readModel } from "../io/model";
import { modelOption } from "../io/output-option";
import { assignClusters, assignCommand, runTraining } from "../vocabulary";

interface FloatFlags extends FlatFlags {
  metric: "l2" | "l1";
  tolerance: number;
  repetitions: number;
}

const STARTS = ["kmeans++", "data"] as const;
const TRAIN_EXAMPLE = "  vl kmeans train points.csv -k 8 -o clusters.vlm --assignments clusters.csv";
const ASSIGN_EXAMPLE = "  vl kmeans assign clusters.vlm more.csv -o more-clusters.csv";

async function train(paths: string[], flags: FloatFlags): Promise<void> {
  const { k, metric, maxIterations, tolerance, repetitions, seed } = flags;
  const named = namedStart(STARTS, flags.init);
  const init =
    named ?? (await about(flags.init, async () => finiteNumbers(await readTable(flags.init, flags))));
  const names = { inputs: named ? [] : [flags.init], outputs: [flags.centers, flags.assignments] };
  return runTraining(
    "kmeans",
    paths,
    flags,
    { ...names, convert: finiteNumbers },
    async (data, { onProgress }) => {
      const result = await kmeansAsync(data, {
        k,
        init,
        metric,
        maxIterations,
        tolerance,
        repetitions,
        seed,
        onProgress,
      });
      const distortion = String(Number(result.distortion.toPrecision(5)));
      return clusteringFindings(flags, result, distortion, () => encodeKmeans(result.model));
    },
  );
}

async function assign(
  modelPath: string,
  paths: string[],
  flags: TableFlags & { output?: string },
): Promise<void> {
  const model = await readModel(modelPath, decodeKmeans);
  return assignClusters(modelPath, model.centers, paths, flags, (data) =>
    kmeansAssign(model, finiteNumbers(data)),
  );
}

export function kmeansCommand(): Command {
  return new Command("kmeans")
    .description("cluster vectors of any numbers with k-means")
    .addCommand(
      withTableFlags(new Command("train"))
        .description("find the centres")
        .argument("<vectors...>", `${ARRAY_FILES} files, one vector per row`)
        .requiredOption("-k, --k <clusters>", "the number of clusters", integerFlag(1))
        .addOption(modelOption("save the model"))
        .addOption(initOption(STARTS))
        .addOption(
          new Option("--metric <name>", "l2 gives means, and l1 medians").choices(["l2", "l1"]).default("l2"),
        )
        .option("--max-iterations <count>", "the most updates of the centres", integerFlag(0), 100)
        .option(
          "--tolerance <share>",
          "stop when an update gains less than this share of all gains",
          numberFlag(0, 1),
          1e-4,
        )
        .option("--repetitions <count>", "keep the best of this many runs", integerFlag(1), 1)
        .addOption(seedOption())
        .addOption(centersOption())
        .addOption(assignmentsOption())
        .option("--json", "print the full result")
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
