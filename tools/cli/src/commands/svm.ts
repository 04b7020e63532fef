import { tic } from "@vl/core";
import { about, counted, finiteNumbers, rejectCell, type Table } from "@vl/node/internal";
import { decodeSvm, encodeSvm, type SvmAsyncOptions, svmAsync, svmPredict, svmScores } from "@vl/svm";
import { Command, Option } from "commander";
import { ARRAY_FILES, readTable, type TableFlags, withTableFlags } from "../arrays/read";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { eachTable } from "../each-table";
import { warn } from "../failure";
import { integerFlag, numberFlag, seedOption, workersOption } from "../flags";
import { modelOutputs, readModel } from "../io/model";
import { modelOption } from "../io/output-option";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, JSON_HELP, report, wrote } from "../report";

interface Flags extends TableFlags, OutputFlags {
  output?: string;
  labels?: string;
  json?: boolean;
}

interface TrainFlags extends Flags, Omit<SvmAsyncOptions, "weights"> {
  labels: string;
  weights?: string;
}

const TRAIN_EXAMPLE = "  vl svm train histograms.npy --labels labels.csv -o classes.vlm";
const PREDICT_EXAMPLE = "  vl svm predict classes.vlm new.npy -o predicted.csv";

/** A file of one number for each row of the data, as a column or as a row. */
function readColumn(path: string, wanted: string, isFit: (value: number) => boolean): Promise<Table> {
  return about(path, async () => {
    const table = await readTable(path);
    if (table.cols > 1 && table.rows > 1) throw new Error(`it has ${table.cols} columns, and must have one`);
    const odd = table.data.findIndex((value) => !isFit(value));
    return odd < 0 ? table : rejectCell(table, odd, wanted);
  });
}

function readLabels(path: string): Promise<Table> {
  return readColumn(path, "a label: a whole number within ±2³¹", (value) => (value | 0) === value);
}

function checkCount(path: string, noun: string, { data }: Table, rows: number, dataName: string): void {
  if (data.length !== rows)
    throw new Error(
      `${path}: it has ${counted(data.length, noun)}, and ${dataName} has ${counted(rows, "row")}`,
    );
}

function accuracyOf(predicted: Int32Array, { data }: Table): number {
  return predicted.filter((label, row) => label === data[row]).length / predicted.length;
}

async function train(path: string, flags: TrainFlags): Promise<void> {
  const { lambda, loss, biasMultiplier, tolerance, maxEpochs, seed, threads } = flags;
  const outputs = new Outputs([path, flags.labels, flags.weights ?? path], flags);
  await outputs.check([flags.output]);
  const data = await about(path, async () => finiteNumbers(await readTable(path, flags)));
  const labels = await readLabels(flags.labels);
  checkCount(flags.labels, "label", labels, data.rows, path);
  if (labels.data.every((label) => label === labels.data[0]))
    throw new Error(
      `${flags.labels}: every row has the label ${labels.data[0]}, and training needs two classes or more`,
    );
  let weights: Table | undefined;
  if (flags.weights) {
    weights = await readColumn(
      flags.weights,
      "a weight from 0 to 1e12",
      (value) => value >= 0 && value <= 1e12,
    );
    checkCount(flags.weights, "weight", weights, data.rows, path);
  }
  const toc = tic();
  const options = {
    lambda,
    loss,
    weights: weights?.data,
    biasMultiplier,
    tolerance,
    maxEpochs,
    seed,
    threads,
  };
  const result = await withProgress("Training", (onProgress) =>
    about(path, () => svmAsync(data, labels.data, { ...options, onProgress })),
  );
  const took = duration(toc());
  const { model, converged } = result;
  if (!converged)
    warn(
      "training stopped before it converged; scale the rows to a length of about 1, or raise --lambda or --max-epochs",
    );
  const files = modelOutputs(flags.output, () => encodeSvm(model));
  await outputs.write(files);
  const right = (100 * accuracyOf(svmPredict(model, data), labels)).toFixed(1);
  await report(
    flags.json,
    { file: path, ...result },
    `${counted(data.rows, "vector")} of ${data.cols} in ${model.classes.length} classes: ${right} % of them come out right, in ${took}${wrote(files)}`,
  );
}

async function predict(
  modelPath: string,
  paths: string[],
  flags: Flags & { scores?: string },
): Promise<void> {
  const model = await readModel(modelPath, decodeSvm);
  const dimension = model.weights.cols;
  const truth = flags.labels === undefined ? undefined : await readLabels(flags.labels);
  if (flags.labels)
    await new Outputs([flags.labels], flags).check(
      [flags.output, flags.scores].filter((name) => !name?.includes("%")),
    );
  const patterns = { "--output": flags.output, "--scores": flags.scores };
  return eachTable({ path: modelPath, dimension }, paths, flags, patterns, (table, name) => {
    if (table.rows > 0 && table.cols !== dimension)
      throw new Error(`it has ${counted(table.cols, "column")}, and the model was trained on ${dimension}`);
    if (truth) checkCount(flags.labels as string, "label", truth, table.rows, "this file");
    const data = finiteNumbers(table);
    const labels = svmPredict(model, data);
    const scores = flags.json || flags.scores ? svmScores(model, data) : undefined;
    const accuracy = truth && accuracyOf(labels, truth);
    const classes =
      labels.length === 1
        ? `of class ${labels[0]}`
        : `in ${new Set(labels).size} of ${model.classes.length} classes`;
    return {
      result: { labels, scores, accuracy },
      summary: classes + (accuracy === undefined ? "" : `, ${(100 * accuracy).toFixed(1)} % right`),
      files: [
        ...arrayOutputs(flags.output, labels, [data.rows], name),
        ...(scores ? arrayOutputs(flags.scores, scores.data, [scores.rows, scores.cols], name) : []),
      ],
    };
  });
}

export function svmCommand(): Command {
  return new Command("svm")
    .description("classify vectors with a linear support vector machine")
    .addCommand(
      withTableFlags(new Command("train"))
        .description("train each class against the rest")
        .argument("<vectors>", `a ${ARRAY_FILES} file, one vector per row`)
        .requiredOption("--labels <file>", "a whole number for each row")
        .addOption(modelOption("save the model"))
        .option(
          "--lambda <number>",
          "the strength of the regularisation (default: 1 / rows)",
          numberFlag(1e-15, 1e15),
        )
        .addOption(
          new Option("--loss <name>", "the loss")
            .choices(["hinge", "squared-hinge", "logistic"])
            .default("hinge"),
        )
        .option("--weights <file>", "how much each row counts")
        .option("--bias-multiplier <number>", "the constant feature; 0 for no bias", numberFlag(0, 1e10), 1)
        .option("--tolerance <part>", "how near the best objective to stop", numberFlag(0, 1), 0.005)
        .option("--max-epochs <count>", "the most passes over the rows", integerFlag(1, 1e9), 1000)
        .addOption(seedOption())
        .addOption(workersOption())
        .option("--json", "print the full result")
        .addHelpText("after", `\nExample:\n${TRAIN_EXAMPLE}`)
        .action(train),
    )
    .addCommand(
      withTableFlags(new Command("predict"))
        .description("find each vector's class")
        .argument("<model>", "a model saved by train")
        .argument("<vectors...>", `${ARRAY_FILES} files`)
        .addOption(arrayOption("-o, --output <file>", "write each vector's label"))
        .addOption(arrayOption("--scores <file>", "write each vector's scores"))
        .option("--labels <file>", "the true labels, to measure against")
        .option("--json", JSON_HELP)
        .addHelpText("after", `\nExample:\n${PREDICT_EXAMPLE}`)
        .action(predict),
    )
    .addHelpText("after", `\nExample:\n${TRAIN_EXAMPLE}\n${PREDICT_EXAMPLE}`);
}
