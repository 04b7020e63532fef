import { type SegmentOptions, segmentImage } from "@vl/slic";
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

interface SegmentFlags extends SegmentOutputFlags, SegmentOptions {}

async function analyse(input: Input, flags: SegmentFlags): Promise<Outcome> {
  const picture = await readPicture(input.path, flags);
  const segments = segmentImage(picture, { count: flags.count, compactness: flags.compactness });
  return segmentOutcome(input, picture, segments, flags, "a lower --count");
}

const task: PictureTask<SegmentFlags> = definePictureTask({
  name: "segment",
  remedy: "--max-side, or a lower --count",
  bytesPerPixel: ({ json }) => (json ? 40 : 16),
  analyse,
});

export function segmentCommand(): Command {
  const command = new Command("segment")
    .summary("divide photos into segments that follow their edges")
    .description("Divides each photo into connected segments (superpixels) that follow its edges.")
    .argument("<images...>", IMAGE_FILES)
    .option("--count <n>", "the number of segments", integerFlag(1), 400)
    .option("--compactness <weight>", "higher gives squarer segments", numberFlag(0.01, 10_000), 10)
    .addHelpText(
      "after",
      "\nExample:\n  vl segment photo.jpg --count 1000 --draw segments.png --svg segments.svg",
    )
    .action((paths: string[], flags: SegmentFlags) => segmentEach(task, paths, flags));
  return withSegmentOutputs(command);
}
