import { flipHog, type HogOptions, hog } from "@vl/hog";
import { Command, Option } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawGlyphs } from "../draw/glyphs";
import { eachPicture, IMAGE_FILES, type PictureFlags } from "../each-picture";
import { integerFlag } from "../flags";
import { checkPattern } from "../io/patterns";
import { JSON_HELP } from "../report";

interface HogFlags extends PictureFlags, HogOptions {
  cellSize: number;
  output?: string;
  flip?: boolean;
}

function run(paths: string[], flags: HogFlags): Promise<void> {
  const { draw, json, output, flip, ...options } = flags;
  checkPattern("--output", output, paths);
  return eachPicture(paths, flags, (picture, file) => {
    const features = flip ? flipHog(hog(picture, options)) : hog(picture, options);
    const { data, width, height, dimension } = features;
    return {
      result: features,
      summary: `${width}×${height} cells of ${dimension} components`,
      draw: () => drawGlyphs(picture, features, options.cellSize),
      files: () => arrayOutputs(output, data, [dimension, height, width], file),
    };
  });
}

export function hogCommand(): Command {
  return new Command("hog")
    .summary("compute histograms of oriented gradients")
    .description("Computes the histograms of oriented gradients of each image.")
    .argument("<images...>", IMAGE_FILES)
    .option("--cell-size <pixels>", "the side of a cell", integerFlag(1), 8)
    .addOption(
      new Option("--variant <name>", "3n + 4 components per cell, or 4n")
        .choices(["uoctti", "dalal-triggs"])
        .default("uoctti"),
    )
    .option("--orientations <n>", "the number of undirected orientations", integerFlag(1), 9)
    .option("--bilinear", "share each vote between the two nearest orientations")
    .option("--flip", "give the features of the mirrored image")
    .addOption(arrayOption("-o, --output <file>", "write the features as [component][y][x]"))
    .addOption(drawOption("draw the glyphs beside the image"))
    .option("--json", JSON_HELP)
    .addHelpText("after", "\nExample:\n  vl hog *.jpg --cell-size 16 -o %.npy --draw %-hog.png")
    .action(run);
}
