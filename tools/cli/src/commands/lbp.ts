import { lbp } from "@vl/lbp";
import { describePicture, zoomOf } from "@vl/node/internal";
import { Command } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawPatterns } from "../draw/patterns";
import {
  definePictureTask,
  eachPicture,
  IMAGE_FILES,
  type Outcome,
  type PictureFlags,
  type PictureTask,
  withPictureFlags,
} from "../each-picture";
import { integerFlag } from "../flags";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";

interface LbpFlags extends PictureFlags {
  cellSize: number;
  output?: string;
}

async function analyse({ path, name }: Input, flags: LbpFlags): Promise<Outcome> {
  const { cellSize } = flags;
  const picture = await readPicture(path, flags);
  const features = lbp(picture, { cellSize });
  const { data, width, height, dimension } = features;
  const cell = picture.original && zoomOf(picture).map((zoom) => zoom * cellSize);
  return {
    size: describePicture(picture),
    summary: `${width}×${height} cells of ${dimension} bins`,
    result: () => ({ ...features, cell }),
    draw: () => drawPatterns(picture, features, cellSize),
    files: () => arrayOutputs(flags.output, data, [dimension, height, width], name),
  };
}

const task: PictureTask<LbpFlags> = definePictureTask({
  name: "lbp",
  remedy: "a larger --cell-size, or --max-side",
  bytesPerPixel: ({ cellSize }) => 2000 / cellSize ** 2,
  analyse,
});

async function run(paths: string[], flags: LbpFlags): Promise<void> {
  await eachPicture(task, await findImages(paths), flags, { "--output": flags.output });
}

export function lbpCommand(): Command {
  const command = new Command("lbp")
    .summary("compute histograms of local binary patterns")
    .description("Describes the texture of each image by histograms of uniform local binary patterns.")
    .argument("<images...>", IMAGE_FILES)
    .option("--cell-size <pixels>", "the side of a cell", integerFlag(1), 16)
    .addOption(arrayOption("-o, --output <file>", "write the histograms as [bin][y][x]"))
    .addOption(
      drawOption(
        "colour each cell beside the image: red for edges, green for irregular patterns, blue for flat areas",
      ),
    )
    .addHelpText("after", "\nExample:\n  vl lbp *.jpg --cell-size 32 -o %.npy")
    .action(run);
  return withPictureFlags(command);
}
