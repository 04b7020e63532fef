import { descriptorOf } from "@vl/node/internal";
import { Command, InvalidArgumentError } from "commander";
import { evaluate, predict } from "../classify/apply";
import { train } from "../classify/train";
import { drawOption } from "../draw/canvas";
import { IMAGE_FILES } from "../each-picture";
import { integerFlag, seedOption } from "../flags";
import { withReadingFlags } from "../images/flags";
import { htmlOption, modelOption, OutputOption } from "../io/output-option";
import { JSON_HELP } from "../report";
import { withSpreadFlags } from "../tasks/spread";

const LABELLED = "a folder with a subfolder for each label, or a CSV file of file,label";
const EXAMPLES = {
  train: "  vl classify train leaves -o leaves.vlm",
  evaluate: "  vl classify evaluate leaves.vlm more-leaves --draw confusion.png --html mistakes.html",
  predict: "  vl classify predict leaves.vlm snapshot.jpg",
};

function csvName(path: string): string {
  if (/\.csv$/i.test(path) || descriptorOf(path) !== undefined) return path;
  throw new InvalidArgumentError("The name must end in .csv, or be - for stdout.");
}

function subcommand(name: keyof typeof EXAMPLES, description: string): Command {
  return withReadingFlags(new Command(name))
    .description(description)
    .option("--json", name === "predict" ? JSON_HELP : "print the full result")
    .addHelpText("after", `\nExample:\n${EXAMPLES[name]}`);
}

export function classifyCommand(): Command {
  return new Command("classify")
    .description("learn categories from folders of photos, and recognise them")
    .addCommand(
      subcommand("train", "learn the labels of photos, and report the cross-validated accuracy")
        .argument("<photos>", LABELLED)
        .addOption(modelOption("save the classifier").makeOptionMandatory())
        .addOption(seedOption())
        .option("--threads <count>", "the number of threads (default: one per core)", integerFlag(1, 256))
        .action(train),
    )
    .addCommand(
      withSpreadFlags(subcommand("evaluate", "measure a classifier on labelled photos"))
        .argument("<model>", "a classifier saved by train")
        .argument("<photos>", LABELLED)
        .addOption(drawOption("draw the confusion matrix"))
        .addOption(htmlOption("write a page of the mistaken photos"))
        .action(evaluate),
    )
    .addCommand(
      withSpreadFlags(subcommand("predict", "give the likeliest labels of photos"))
        .argument("<model>", "a classifier saved by train")
        .argument("<images...>", IMAGE_FILES)
        .addOption(
          new OutputOption(
            "-o, --output <file.csv>",
            "write each file, its label and its probability",
            "text",
          ).argParser(csvName),
        )
        .action(predict),
    )
    .addHelpText("after", `\nExample:\n${Object.values(EXAMPLES).join("\n")}`);
}
