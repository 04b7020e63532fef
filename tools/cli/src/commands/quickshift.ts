import {
  brief,
  counted,
  describePicture,
  fullSize,
  type Note,
  type Picture,
  usedRange,
} from "@vl/node/internal";
import { type SuperpixelOptions, superpixels, superpixelsAsync } from "@vl/quickshift";
import { Command } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawSegments } from "../draw/segments";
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
import { numberFlag, seedOption } from "../flags";
import { inOriginalSize } from "../images/coordinates";
import { toUnitRange } from "../images/levels";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";
import { isWorthThreads } from "../tasks/spread";

interface QuickshiftFlags extends PictureFlags, SuperpixelOptions {
  output?: string;
}

const RATIO = 0.5;

function hintAtRatio({ data, maxValue }: Picture, note: Note): void {
  const [low, high] = usedRange(data);
  const share = (high - low) / maxValue;
  if (share > 0 && share < 0.25)
    note(
      `its samples span only ${brief(low)} to ${brief(high)} of ${maxValue}, so there is little contrast; try --ratio ${Number((RATIO / share).toPrecision(2))}`,
    );
}

async function analyse({ path, name }: Input, flags: QuickshiftFlags, threads: number): Promise<Outcome> {
  const { ratio, kernelSize, maxDistance, seed } = flags;
  const note = noteAbout(path);
  const picture = await readPicture(path, flags);
  if (ratio === undefined && picture.data instanceof Uint16Array) hintAtRatio(picture, note);
  const photo = toUnitRange(picture, note);
  const options = { ratio: ratio ?? RATIO, kernelSize, maxDistance, seed };
  const segments = isWorthThreads(photo, threads)
    ? await superpixelsAsync(photo, { ...options, threads })
    : superpixels(photo, options);
  const { count, mean } = segments;
  const size = fullSize(picture);
  const labels = inOriginalSize(segments.labels, picture);
  return {
    size: describePicture(picture),
    summary: counted(count, "segment"),
    result: () => ({
      ...size,
      labels,
      count,
      mean: { ...mean, ...size, data: inOriginalSize(mean.data, picture) },
    }),
    draw: () => drawSegments(picture, segments, note),
    files: () => arrayOutputs(flags.output, labels, [size.height, size.width], name),
  };
}

const task: PictureTask<QuickshiftFlags> = definePictureTask({
  name: "quickshift",
  remedy: "--max-side, or a smaller --kernel-size",
  bytesPerPixel: ({ json }) => (json ? 260 : 130),
  analyse,
});

async function run(paths: string[], flags: QuickshiftFlags): Promise<void> {
  await eachPicture(task, await findImages(paths), flags, { "--output": flags.output });
}

export function quickshiftCommand(): Command {
  const command = new Command("quickshift")
    .summary("cut images into superpixels")
    .description("Cuts each image into small segments that follow its edges.")
    .argument("<images...>", IMAGE_FILES)
    .option("--ratio <weight>", `how much colour counts against position (default: ${RATIO})`, numberFlag(0))
    .option("--kernel-size <pixels>", "the scale at which density is measured", numberFlag(0), 2)
    .option("--max-distance <length>", "the longest link; larger gives larger segments", numberFlag(0), 10)
    .addOption(seedOption())
    .addOption(arrayOption("-o, --output <file>", "write each pixel's segment"))
    .addOption(drawOption("draw the outlines beside the mean colours"))
    .addHelpText("after", "\nExample:\n  vl quickshift photo.jpg --max-distance 20 --draw segments.png")
    .action(run);
  return withPictureFlags(command);
}
