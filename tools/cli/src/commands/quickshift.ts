import { brief, fullSize, type Note, type Picture, usedRange } from "@vl/node/internal";
import { type SuperpixelOptions, superpixels, superpixelsAsync } from "@vl/quickshift";
import { Command } from "commander";
import { definePictureTask, IMAGE_FILES, type Outcome, type PictureTask } from "../each-picture";
import { noteAbout } from "../failure";
import { numberFlag, seedOption } from "../flags";
import { inOriginalSize } from "../images/coordinates";
import { toUnitRange } from "../images/levels";
import { readPicture } from "../images/read";
import type { Input } from "../io/inputs";
import {
  type SegmentOutputFlags,
  segmentEach,
  segmentOutcome,
  withSegmentOutputs,
} from "../segments/outputs";
import { isWorthThreads } from "../tasks/spread";

interface QuickshiftFlags extends SegmentOutputFlags, SuperpixelOptions {}

const RATIO = 0.5;

function hintAtRatio({ data, maxValue }: Picture, note: Note): void {
  const [low, high] = usedRange(data);
  const share = (high - low) / maxValue;
  if (share > 0 && share < 0.25)
    note(
      `its samples span only ${brief(low)} to ${brief(high)} of ${maxValue}, so there is little contrast; try --ratio ${Number((RATIO / share).toPrecision(2))}`,
    );
}

async function analyse(input: Input, flags: QuickshiftFlags, threads: number): Promise<Outcome> {
  const { ratio, kernelSize, maxDistance, seed } = flags;
  const note = noteAbout(input.path);
  const picture = await readPicture(input.path, flags);
  if (ratio === undefined && picture.data instanceof Uint16Array) hintAtRatio(picture, note);
  const photo = toUnitRange(picture, note);
  const options = { ratio: ratio ?? RATIO, kernelSize, maxDistance, seed };
  const segments = isWorthThreads(photo, threads)
    ? await superpixelsAsync(photo, { ...options, threads })
    : superpixels(photo, options);
  const outcome = segmentOutcome(input, picture, segments, flags, "--max-distance");
  const { mean } = segments;
  const result = (): object => ({
    ...outcome.result(),
    mean: { ...mean, ...fullSize(picture), data: inOriginalSize(mean.data, picture) },
  });
  return { ...outcome, result };
}

const task: PictureTask<QuickshiftFlags> = definePictureTask({
  name: "quickshift",
  remedy: "--max-side, or a smaller --kernel-size",
  bytesPerPixel: ({ json }) => (json ? 260 : 130),
  analyse,
});

export function quickshiftCommand(): Command {
  const command = new Command("quickshift")
    .summary("compute quick shift superpixels")
    .description("Divides each image into superpixels by quick shift.")
    .argument("<images...>", IMAGE_FILES)
    .option("--ratio <weight>", `how much colour counts against position (default: ${RATIO})`, numberFlag(0))
    .option("--kernel-size <pixels>", "the bandwidth of the density estimate", numberFlag(0), 2)
    .option("--max-distance <length>", "the longest link; larger gives larger segments", numberFlag(0), 10)
    .addOption(seedOption())
    .addHelpText("after", "\nExample:\n  vl quickshift photo.jpg --max-distance 20 --draw segments.png")
    .action((paths: string[], flags: QuickshiftFlags) => segmentEach(task, paths, flags));
  return withSegmentOutputs(command);
}
