import { flipHog, type HogFeatures, type HogOptions, hog } from "@vl/hog";
import { describePicture, zoomOf } from "@vl/node/internal";
import { Command, Option } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawGlyphs } from "../draw/glyphs";
import {
  definePictureTask,
  eachPicture,
  IMAGE_FILES,
  type Outcome,
  type PictureFlags,
  type PictureTask,
  withPictureFlags,
} from "../each-picture";
import { noteAbout } from "../failure";
import { integerFlag } from "../flags";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";

interface HogFlags extends PictureFlags, HogOptions {
  cellSize: number;
  output?: string;
  flip?: boolean;
}

async function analyse({ path, name }: Input, flags: HogFlags): Promise<Outcome> {
  const { cellSize, variant, orientations, bilinear } = flags;
  const picture = await readPicture(path, flags);
  const featuresAt = (size: number): HogFeatures => {
    const plain = hog(picture, { cellSize: size, variant, orientations, bilinear });
    return flags.flip ? flipHog(plain) : plain;
  };
  const features = featuresAt(cellSize);
  const { data, width, height, dimension } = features;
  const cell = picture.original && zoomOf(picture).map((zoom) => zoom * cellSize);
  return {
    size: describePicture(picture),
    summary: `${width}×${height} cells of ${dimension} components`,
    result: () => ({ ...features, cell }),
    draw: () =>
      drawGlyphs(
        picture,
        cellSize,
        (size) => (size === cellSize ? features : featuresAt(size)),
        noteAbout(path),
      ),
    files: () => arrayOutputs(flags.output, data, [dimension, height, width], name),
  };
}

const task: PictureTask<HogFlags> = definePictureTask({
  name: "hog",
  remedy: "a larger --cell-size, or --max-side",
  bytesPerPixel: ({ cellSize, orientations = 9 }) => (120 * orientations) / cellSize ** 2,
  analyse,
});

async function run(paths: string[], flags: HogFlags): Promise<void> {
  await eachPicture(task, await findImages(paths), flags, { "--output": flags.output });
}

export function hogCommand(): Command {
  const command = new Command("hog")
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
    .addHelpText("after", "\nExample:\n  vl hog *.jpg --cell-size 16 -o %.npy --draw %-hog.png")
    .action(run);
  return withPictureFlags(command);
}
