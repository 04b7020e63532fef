import {
  about,
  counted,
  csvCell,
  finiteNumbers,
  inChunks,
  isLabelFile,
  type Labels,
  readLabelFile,
  readOwnLabels,
  shapedFor,
  type Table,
} from "@vl/node/internal";
import { decodeSvm, type SvmModel, svmPredict, svmScores } from "@vl/svm";
import { readTable, type TableFlags } from "../arrays/read";
import { arrayOutputs } from "../arrays/write";
import { noteAbout, reportFailure, warn } from "../failure";
import { readModel } from "../io/model";
import { type Output, type OutputFlags, Outputs } from "../io/outputs";
import { baseName, checkPattern, expandPattern } from "../io/patterns";
import { jsonLine } from "../json";
import { percent, report, wrote } from "../report";
import { withModelColumns } from "./columns";
import { accuracyOf, inOwnLabels } from "./labels";

interface PredictFlags extends TableFlags, OutputFlags {
  output?: string;
  scores?: string;
  labels?: string;
  json?: boolean;
}

interface Vectors {
  table: Table;
  truth?: Labels;
}

/** The file's own labels count as the truth, unless the model needs that column as a feature. */
async function readVectors(path: string, { weights }: SvmModel, flags: PredictFlags): Promise<Vectors> {
  const readPlainly = async (): Promise<Table> =>
    shapedFor(weights.cols, await about(path, () => readTable(path, flags)));
  if (isLabelFile(flags.labels, path)) {
    const table = await readPlainly();
    return { table, truth: await readLabelFile(flags.labels, table.rows, path, warn) };
  }
  const { table, labels } = await readOwnLabels(path, flags.labels, flags, warn);
  const isFeature =
    labels && flags.labels === undefined && !table.isSparse && table.cols === weights.cols - 1;
  return isFeature
    ? { table: await readPlainly() }
    : { table: shapedFor(weights.cols, table), truth: labels };
}

function labelOutputs(pattern: string | undefined, labels: Labels, name: string): Output[] {
  if (!Array.isArray(labels)) return arrayOutputs(pattern, labels, [labels.length], name);
  if (pattern === undefined) return [];
  const contents = /\.json$/i.test(pattern)
    ? jsonLine(labels)
    : inChunks(labels.map((label) => `${csvCell(label)}\n`));
  return [{ path: expandPattern(pattern, name), contents }];
}

async function classify(
  path: string,
  { table, truth }: Vectors,
  model: SvmModel,
  flags: PredictFlags,
  outputs: Outputs,
): Promise<void> {
  const data = finiteNumbers(withModelColumns(table, model, noteAbout(path)));
  const labels = inOwnLabels(model, svmPredict(model, data));
  const scores = flags.json || flags.scores ? svmScores(model, data) : undefined;
  const accuracy = truth && accuracyOf(labels, truth);
  const name = baseName(path);
  const files = [
    ...labelOutputs(flags.output, labels, name),
    ...(scores ? arrayOutputs(flags.scores, scores.data, [scores.rows, scores.cols], name) : []),
  ];
  await outputs.write(files);
  const classes =
    labels.length === 1
      ? `of class ${labels[0]}`
      : `in ${new Set<unknown>(labels).size} of ${model.classes.length} classes`;
  const measured = accuracy === undefined ? "" : `, ${percent(accuracy)} right`;
  await report(
    flags.json,
    { file: path, labels, scores, accuracy },
    `${path}: ${counted(data.rows, "vector")} ${classes}${measured}${wrote(files)}`,
  );
}

export async function predict(modelPath: string, paths: string[], flags: PredictFlags): Promise<void> {
  const model = await readModel(modelPath, decodeSvm);
  if (model.names && /\.npy$/i.test(flags.output ?? ""))
    throw new Error("this model's labels are names, so --output must end in .csv or .json");
  checkPattern("--output", flags.output, paths);
  checkPattern("--scores", flags.scores, paths);
  const outputs = new Outputs([modelPath, ...paths, flags.labels ?? modelPath], flags);
  for (const path of paths) {
    const vectors = await readVectors(path, model, flags).catch(reportFailure);
    if (vectors) await about(path, () => classify(path, vectors, model, flags, outputs)).catch(reportFailure);
  }
}
