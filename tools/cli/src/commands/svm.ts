import { Command, Option } from "commander";
import { ARRAY_FILES, withTableFlags } from "../arrays/read";
import { arrayOption } from "../arrays/write";
import { integerFlag, numberFlag, seedOption, workersOption } from "../flags";
import { modelOption } from "../io/output-option";
import { JSON_HELP } from "../report";
import { predict } from "../svm/predict";
import { train } from "../svm/train";

const LABELS_HELP =
  "a file with a name or whole number for each row; or a column or an array of the vectors' own file";
const TRAIN_EXAMPLE = "  vl svm train histograms.npy --labels labels.csv -o classes.vlm";
const PREDICT_EXAMPLE = "  vl svm predict classes.vlm new.npy -o predicted.csv";

export function svmCommand(): Command {
  return new Command("svm")
    .description("classify vectors with a linear support vector machine")
    .addCommand(
      withTableFlags(new Command("train"))
        .description("train each class against the rest")
        .argument("<vectors>", `a ${ARRAY_FILES} file, one vector per row`)
        .option("--labels <source>", `${LABELS_HELP} (default: judged from that file)`)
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
        .option("--tolerance <part>", "stop at this relative duality gap", numberFlag(0, 1), 0.005)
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
        .option("--labels <source>", `the true labels, to measure against: ${LABELS_HELP}`)
        .option("--json", JSON_HELP)
        .addHelpText("after", `\nExample:\n${PREDICT_EXAMPLE}`)
        .action(predict),
    )
    .addHelpText("after", `\nExample:\n${TRAIN_EXAMPLE}\n${PREDICT_EXAMPLE}`);
}
