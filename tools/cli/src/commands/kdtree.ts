import { tic } from "@vl/core";
import {
  decodeKdforest,
  encodeKdforest,
  type KdForest,
  type KdforestOptions,
  type KdforestQueryOptions,
  kdforest,
  kdforestQuery,
} from "@vl/kdtree";
import { about, counted, finiteNumbers, type Table, wholeNumbers } from "@vl/node/internal";
import { Command, Option } from "commander";
import { ARRAY_FILES, readTable, type TableFlags, withTableFlags } from "../arrays/read";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { eachTable } from "../each-table";
import { integerFlag, seedOption } from "../flags";
import { modelOutputs, readModel } from "../io/model";
import { modelOption } from "../io/output-option";
import { type OutputFlags, Outputs } from "../io/outputs";
import { duration, JSON_HELP, report, wrote } from "../report";

const MOST_BYTE_COLUMNS = 32768;
const BUILD_EXAMPLE = "  vl kdtree build points.npy --trees 4 -o forest.vlm";
const QUERY_EXAMPLE = "  vl kdtree query forest.vlm queries.npy -k 2 --max-comparisons 256 -o neighbours.csv";

function forestOf(table: Table, options: KdforestOptions): KdForest {
  const { data, rows, cols } = table;
  if (table.hasOwnType || !(data instanceof Uint8Array) || cols > MOST_BYTE_COLUMNS)
    return kdforest(finiteNumbers(table), options);
  // Bytes give the same trees as doubles do, in an eighth of the memory. The forest must still take any query.
  return { ...kdforest({ data, rows, cols }, options), points: { data: new Float64Array(data), rows, cols } };
}

async function build(
  file: string,
  flags: TableFlags & OutputFlags & KdforestOptions & { output: string; json?: boolean },
): Promise<void> {
  const { trees, split, metric, seed } = flags;
  const outputs = new Outputs([file], flags);
  await outputs.check([flags.output]);
  const toc = tic();
  const forest = await about(file, async () =>
    forestOf(await readTable(file, flags), { trees, split, metric, seed }),
  );
  const files = modelOutputs(flags.output, () => encodeKdforest(forest));
  await outputs.write(files);
  const { rows, cols } = forest.points;
  await report(
    flags.json,
    { file, ...forest },
    `${file}: ${counted(forest.trees, "tree")} over ${counted(rows, "point")} of ${cols}, in ${duration(toc())}${wrote(files)}`,
  );
}

async function query(
  modelPath: string,
  paths: string[],
  flags: TableFlags & KdforestQueryOptions & { output?: string; distances?: string },
): Promise<void> {
  const forest = await readModel(modelPath, decodeKdforest);
  const { k, maxComparisons } = flags;
  return eachTable(
    { path: modelPath, dimension: forest.points.cols },
    paths,
    flags,
    { "--output": flags.output, "--distances": flags.distances },
    (table, name) => {
      const queries =
        forest.points.data instanceof Uint8Array ? wholeNumbers(table, Uint8Array) : finiteNumbers(table);
      const result = kdforestQuery(forest, queries, { k, maxComparisons });
      const shape = [result.indices.rows, result.indices.cols];
      return {
        result,
        summary: `searched with ${counted(result.comparisons, "comparison")}`,
        files: [
          ...arrayOutputs(flags.output, result.indices.data, shape, name),
          ...arrayOutputs(flags.distances, result.distances.data, shape, name),
        ],
      };
    },
  );
}

export function kdtreeCommand(): Command {
  return new Command("kdtree")
    .description("find nearest neighbours with a kd-forest")
    .addCommand(
      withTableFlags(new Command("build"))
        .description("index points")
        .argument("<points>", `a ${ARRAY_FILES} file, one point per row`)
        .addOption(modelOption("save the forest").makeOptionMandatory())
        .option("--trees <count>", "more trees raise the recall within a budget", integerFlag(1), 1)
        .addOption(
          new Option("--split <rule>", "where to split a node").choices(["median", "mean"]).default("median"),
        )
        .addOption(
          new Option("--metric <name>", "the distance").choices(["squared-l2", "l1"]).default("squared-l2"),
        )
        .addOption(seedOption())
        .option("--json", "print the full result")
        .addHelpText("after", `\nExample:\n${BUILD_EXAMPLE}`)
        .action(build),
    )
    .addCommand(
      withTableFlags(new Command("query"))
        .description("find the nearest points to each query")
        .argument("<model>", "a forest saved by build")
        .argument("<queries...>", `${ARRAY_FILES} files`)
        .option("-k, --k <count>", "the neighbours wanted", integerFlag(1), 1)
        .option(
          "--max-comparisons <count>",
          "the budget for each query (default: none, so exact)",
          integerFlag(1),
        )
        .addOption(
          arrayOption("-o, --output <file>", "write the neighbours' indices").knownBy(
            ({ data, cols }, { k }) =>
              cols === k && data.every((index) => Number.isInteger(index) && index >= -1),
          ),
        )
        .addOption(
          arrayOption("--distances <file>", "write their distances").knownBy(
            ({ data, cols }, { k }) =>
              cols === k && data.every((distance, at) => !(distance < (at % cols ? data[at - 1] : 0))),
          ),
        )
        .option("--json", JSON_HELP)
        .addHelpText("after", `\nExample:\n${QUERY_EXAMPLE}`)
        .action(query),
    )
    .addHelpText("after", `\nExample:\n${BUILD_EXAMPLE}\n${QUERY_EXAMPLE}`);
}
