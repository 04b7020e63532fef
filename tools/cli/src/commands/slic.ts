import { type SlicOptions, slic } from "@vl/slic";
import { Command } from "commander";
import { definePictureTask, IMAGE_FILES, type Outcome, type PictureTask } from "../each-picture";
import { integerFlag, numberFlag } from "../flags";
import { readPicture } from "../images/read";
import type { Input } from "../io/inputs";
import {
  type SegmentOutputFlags,
  segmentEach,
  segmentOutcome,
  withSegmentOutputs,
} from "../segments/outputs";

interface SlicFlags extends SegmentOutputFlags, SlicOptions {}

async function analyse(input: Input, flags: SlicFlags): Promise<Outcome> {
  const { regionSize, regularizer, minRegionSize, maxIterations } = flags;
  const picture = await readPicture(input.path, flags);
  const { labels } = slic(picture, { regionSize, regularizer, minRegionSize, maxIterations });
  const count = new Set(labels).size;
  return segmentOutcome(input, picture, { labels, count }, flags, "--region-size");
}

const task: PictureTask<SlicFlags> = definePictureTask({
  name: "slic",
  remedy: "--max-side",
  bytesPerPixel: ({ json }) => (json ? 60 : 36),
  analyse,
});

export function slicCommand(): Command {
  const command = new Command("slic")
    .summary("compute SLIC superpixels with VLFeat's parameters")
    .description(
      "Computes VLFeat's SLIC superpixels on each image's samples as they are stored. For photos, use vl segment.",
    )
    .argument("<images...>", IMAGE_FILES)
    .option("--region-size <pixels>", "the side of the tile in which a superpixel starts", integerFlag(1), 16)
    .option("--regularizer <weight>", "the weight of position, in squared sample units", numberFlag(0), 600)
    .option(
      "--min-region-size <pixels>",
      "merge smaller pieces (default: the region size squared, over 36)",
      integerFlag(0),
    )
    .option("--max-iterations <n>", "the most rounds of k-means", integerFlag(1), 100)
    .addHelpText("after", "\nExample:\n  vl slic photo.jpg --region-size 24 --regularizer 1000 -o labels.npy")
    .action((paths: string[], flags: SlicFlags) => segmentEach(task, paths, flags));
  return withSegmentOutputs(command);
}
