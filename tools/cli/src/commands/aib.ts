import { type AibTable, type AibTree, aibAsync, aibCut, aibTable, decodeAib, encodeAib } from "@vl/aib";
import {
  about,
  type ByteReader,
  counted,
  parseTable,
  rejectCell,
  type Table,
  wholeNumbers,
  withBytes,
} from "@vl/node/internal";
import { Command } from "commander";
import { ARRAY_FILES, type TableFlags, withTableFlags } from "../arrays/read";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption, encodeAs } from "../draw/canvas";
import { drawInformation } from "../draw/information";
import { noteAbout } from "../failure";
import { integerFlag } from "../flags";
import { isModel, modelOutputs } from "../io/model";
import { modelOption } from "../io/output-option";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { report, wrote } from "../report";

interface AibFlags extends TableFlags, OutputFlags {
  pairs?: boolean;
  clusterNull?: boolean;
  output?: string;
  parents?: string;
  costs?: string;
  clusters?: number;
  cut?: string;
  draw?: string;
  json?: boolean;
}

function countPairs(table: Table): AibTable {
  if (table.cols !== 2)
    throw new Error(`--pairs needs two columns, value and label, and it has ${table.cols}`);
  const { data } = wholeNumbers(table, Uint32Array);
  return aibTable(
    data.filter((_, i) => i % 2 === 0),
    data.filter((_, i) => i % 2 === 1),
  );
}

function checkCells(table: Table): AibTable {
  const bad = table.data.findIndex((cell) => !(cell >= 0 && cell < Infinity));
  if (bad >= 0) rejectCell(table, bad, "a count or a probability");
  return {
    data: table.data instanceof Float64Array ? table.data : new Float64Array(table.data),
    rows: table.rows,
    cols: table.cols,
  };
}

async function treeOf(path: string, reader: ByteReader, flags: AibFlags): Promise<AibTree> {
  if (isModel(await reader.peek(4))) {
    if (flags.pairs || flags.clusterNull)
      throw new Error("it is a finished tree, so --pairs and --cluster-null do not apply");
    return decodeAib(await reader.rest());
  }
  const table = (flags.pairs ? countPairs : checkCells)(
    await parseTable(path, reader, flags, noteAbout(path)),
  );
  return withProgress("Merging", (onProgress) =>
    aibAsync(table, { clusterNull: flags.clusterNull, onProgress }),
  );
}

async function run(file: string, flags: AibFlags): Promise<void> {
  const { clusters, draw } = flags;
  if (flags.cut && !clusters) throw new Error("--cut needs --clusters");
  const outputs = new Outputs([file], flags);
  await outputs.check([flags.output, flags.parents, flags.costs, flags.cut, draw]);
  const tree = await about(file, () => withBytes(file, (reader) => treeOf(file, reader, flags)));
  const cut = clusters ? await about(file, () => aibCut(tree, clusters)) : undefined;
  const information = tree.costs.filter(Number.isFinite).reverse();
  const files = [
    ...modelOutputs(flags.output, () => encodeAib(tree)),
    ...arrayOutputs(flags.parents, tree.parents, [tree.parents.length]),
    ...arrayOutputs(flags.costs, tree.costs, [tree.valueCount]),
    ...(cut ? arrayOutputs(flags.cut, cut, [cut.length]) : []),
    ...(draw
      ? [{ path: draw, contents: await encodeAs(draw, await drawInformation(information, clusters)) }]
      : []),
  ];
  await outputs.write(files);
  const shown = clusters ?? information.findIndex((left) => left >= 0.9 * tree.costs[0]) + 1;
  const nats = (value: number): string => `${value.toPrecision(4)} nats`;
  await report(
    flags.json,
    { file, ...tree, cut },
    `${file}: ${nats(tree.costs[0])} in ${counted(information.length, "value")}, ${nats(information[shown - 1])} in ${counted(shown, "cluster")}${wrote(files)}`,
  );
}

export function aibCommand(): Command {
  return withTableFlags(new Command("aib"))
    .summary("compress a vocabulary with the information bottleneck")
    .description(
      "Merges values two at a time, keeping as much mutual information with the labels as possible.",
    )
    .argument(
      "<table>",
      `counts with a row per value and a column per label (${ARRAY_FILES}), or a saved tree`,
    )
    .option("--pairs", "the file has two columns, value and label, each counted from 0")
    .option("--cluster-null", "give values that were never seen a cluster too")
    .addOption(modelOption("save the tree"))
    .addOption(arrayOption("--parents <file>", "write each node's parent"))
    .addOption(arrayOption("--costs <file>", "write the information left after each merge"))
    .option("--clusters <count>", "cut the tree (default: report the fewest that keep 90 %)", integerFlag(1))
    .addOption(arrayOption("--cut <file>", "write each value's cluster"))
    .addOption(drawOption("plot the information against the number of clusters"))
    .option("--json", "print the full result")
    .addHelpText(
      "after",
      "\nExample:\n  vl aib words.csv --pairs --clusters 50 --cut cut.csv --draw information.png",
    )
    .action(run);
}
