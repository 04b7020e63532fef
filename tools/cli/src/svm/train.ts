import { tic } from "@vl/core";
import {
  about,
  counted,
  finiteNumbers,
  type Labels,
  listed,
  type Numbers,
  readLabelledTable,
  rejectCell,
} from "@vl/node/internal";
import { encodeSvm, type SvmAsyncOptions, svmAsync, svmPredict } from "@vl/svm";
import { readTable, type TableFlags } from "../arrays/read";
import { warn } from "../failure";
import { modelOutputs } from "../io/model";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, percent, report, wrote } from "../report";
import { accuracyOf, inOwnLabels } from "./labels";

interface TrainFlags extends TableFlags, OutputFlags, Omit<SvmAsyncOptions, "weights"> {
  output?: string;
  labels?: string;
  weights?: string;
  json?: boolean;
}

/** A file of one number for each row of the data, as a column or as a row. */
function readWeights(path: string, rows: number, dataPath: string): Promise<Numbers> {
  return about(path, async () => {
    const table = await readTable(path);
    const { data } = table;
    if (table.cols > 1 && table.rows > 1) throw new Error(`it has ${table.cols} columns, and must have one`);
    if (data.length !== rows)
      throw new Error(
        `it has ${counted(data.length, "weight")}, and ${dataPath} has ${counted(rows, "row")}`,
      );
    const odd = data.findIndex((value) => !(value >= 0 && value <= 1e12));
    return odd < 0 ? data : rejectCell(table, odd, "a weight from 0 to 1e12");
  });
}

function checkClasses(labels: Labels, source: string): void {
  const classes = [...new Set<unknown>(labels)].map(String);
  if (classes.length < 2)
    throw new Error(
      `${source}: every row has the label ${labels[0]}, and training needs two classes or more`,
    );
  const keys = classes.map((name) => name.toLowerCase());
  const twins = classes.filter((_, at) => keys.indexOf(keys[at]) !== keys.lastIndexOf(keys[at]));
  if (twins.length > 0)
    warn(`${source}: the labels ${listed(twins)} differ only in case, and are taken as different classes`);
}

export async function train(path: string, flags: TrainFlags): Promise<void> {
  const { lambda, loss, biasMultiplier, tolerance, maxEpochs, seed, threads } = flags;
  const outputs = new Outputs([path, flags.labels ?? path, flags.weights ?? path], flags);
  await outputs.check([flags.output]);
  const { table, labels } = await readLabelledTable(path, flags.labels, flags, warn);
  const data = await about(path, () => finiteNumbers(table));
  checkClasses(labels, flags.labels ?? path);
  const weights = flags.weights ? await readWeights(flags.weights, data.rows, path) : undefined;

  const toc = tic();
  const options = { lambda, loss, weights, biasMultiplier, tolerance, maxEpochs, seed, threads };
  const result = await withProgress("Training", (onProgress) =>
    about(path, () => svmAsync(data, labels, { ...options, onProgress })),
  );
  const took = duration(toc());
  const model = { ...result.model, columnNames: table.columnNames };
  if (!result.converged)
    warn(
      "training stopped before it converged; scale the rows to a length of about 1, or raise --lambda or --max-epochs",
    );
  const files = modelOutputs(flags.output, () => encodeSvm(model));
  await outputs.write(files);
  const accuracy = accuracyOf(inOwnLabels(model, svmPredict(model, data)), labels);
  const classes = `${model.classes.length} classes${model.names ? ` (${listed(model.names)})` : ""}`;
  await report(
    flags.json,
    { file: path, ...result, model },
    `${counted(data.rows, "vector")} of ${data.cols} in ${classes}: ${percent(accuracy)} of them come out right, in ${took}${wrote(files)}`,
  );
}
