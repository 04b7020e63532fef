import {
  type MserInput,
  type MserOptions,
  type MserResult,
  mser,
  mserAsync,
  type Region,
  regionLabels,
} from "@vl/mser";
import {
  counted,
  describeDepth,
  describePicture,
  fullSize,
  type Note,
  type PictureSamples,
  usedRange,
  zoomOf,
} from "@vl/node/internal";
import { Command, Option } from "commander";
import { version } from "../../package.json";
import { drawOption } from "../draw/canvas";
import { labelsOption, labelsOutput } from "../draw/mask";
import { drawRegions, drawSlices } from "../draw/regions";
import { type DrawFlags, drawLimitOption } from "../draw/visible";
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
import { countFlag, integerFlag, leadingIntegerFlag, leadingNumberFlag, numberFlag } from "../flags";
import { inOriginalSize, regionInOriginal } from "../images/coordinates";
import { toLevels } from "../images/levels";
import { readPicture, readVolume } from "../images/read";
import { findImages, type Input, inputOf } from "../io/inputs";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import { isWorthThreads } from "../tasks/spread";
import { FILE_SPEC_HELP, fileSpecOption } from "../vlfeat/file-spec";
import { FRAMES_PATTERN, type MserFileFlags, mserFiles } from "../vlfeat/mser-files";
import { verboseLog } from "../vlfeat/verbose";

interface MserFlags extends PictureFlags, DrawFlags, MserFileFlags, Omit<MserOptions, "polarity"> {
  darkOnBright: number;
  brightOnDark: number;
  volume?: boolean;
  labels?: string;
  outlines?: boolean;
  floatLevels?: number;
  verbose?: number;
}

const DELTA = 5;
const NOTHING: MserResult = {
  regions: [],
  stats: { extremal: 0, unstable: 0, tooUnstable: 0, tooBig: 0, tooSmall: 0, duplicates: 0 },
};

function levelsOf(samples: PictureSamples, flags: MserFlags, note: Note): Uint8Array | Uint16Array {
  const data = toLevels(samples, flags.floatLevels, note);
  const [low, high] = flags.delta === undefined && data instanceof Uint16Array ? usedRange(data) : [0, 0];
  const suited = Math.round((DELTA * (high - low)) / 255);
  if (suited >= 2 * DELTA)
    note(`its samples span ${high - low} levels, and the default delta suits 255; try --delta ${suited}`);
  return data;
}

/** `pixelArea` is how many of the file's pixels each sample stands for. */
async function findRegions(
  levels: MserInput,
  path: string,
  flags: MserFlags,
  threads: number,
  pixelArea = 1,
): Promise<MserResult> {
  const {
    darkOnBright,
    brightOnDark,
    delta = DELTA,
    minArea,
    maxArea,
    maxVariation,
    minDiversity,
    connectivity,
  } = flags;
  const minPixels = flags.minPixels && flags.minPixels / pixelArea;
  const maxPixels = flags.maxPixels && flags.maxPixels / pixelArea;
  const polarity = darkOnBright ? (brightOnDark ? "both" : "dark") : "bright";
  const options: MserOptions = {
    delta,
    minArea,
    maxArea,
    minPixels,
    maxPixels,
    maxVariation,
    minDiversity,
    connectivity,
    polarity,
  };
  verboseLog("mser", flags)(`${path} with ${JSON.stringify(options)}`);
  return darkOnBright || brightOnDark
    ? isWorthThreads(levels, threads)
      ? await mserAsync(levels, { ...options, threads })
      : mser(levels, options)
    : NOTHING;
}

function summaryOf(regions: Region[]): string {
  const dark = regions.filter(({ polarity }) => polarity === "dark").length;
  return `${counted(regions.length, "region")} (${dark} dark, ${regions.length - dark} bright)`;
}

async function filesOf(
  input: Input,
  regions: Region[],
  dims: number[],
  flags: MserFlags,
  labels: () => Uint32Array,
): Promise<Output[]> {
  const mask = flags.labels
    ? [await labelsOutput(expandPattern(flags.labels, input.name), labels(), dims)]
    : [];
  return [...mserFiles(input, regions, dims.length, flags), ...mask];
}

async function analyseVolume(input: Input, flags: MserFlags, threads: number): Promise<Outcome> {
  const note = noteAbout(input.path);
  const { data, dims } = await readVolume(input.path, flags, note);
  const levels = { data: levelsOf(data, flags, note), dims };
  const { regions, stats } = await findRegions(levels, input.path, flags, threads);
  const [width, height, depth] = dims;
  return {
    size: dims.join("×") + describeDepth({ data }),
    summary: summaryOf(regions),
    result: () => ({ width, height, depth, dims, regions, stats }),
    draw: () => drawSlices(levels, regions, note),
    files: () => filesOf(input, regions, dims, flags, () => regionLabels(levels, regions)),
  };
}

async function analysePicture(input: Input, flags: MserFlags, threads: number): Promise<Outcome> {
  const note = noteAbout(input.path);
  const picture = await readPicture(input.path, flags);
  const levels = { ...picture, data: levelsOf(picture.data, flags, note) };
  const [zoomX, zoomY] = zoomOf(picture);
  const { regions: found, stats } = await findRegions(levels, input.path, flags, threads, zoomX * zoomY);
  const regions = picture.original ? found.map((region) => regionInOriginal(region, picture)) : found;
  const { width, height } = fullSize(picture);
  return {
    size: describePicture(picture),
    summary: summaryOf(regions),
    result: () => ({ width, height, regions, stats }),
    draw: () => drawRegions(picture, levels, found, flags, note),
    files: () =>
      filesOf(input, regions, [width, height], flags, () =>
        inOriginalSize(regionLabels(levels, found), picture),
      ),
  };
}

const task: PictureTask<MserFlags> = definePictureTask({
  name: "mser",
  remedy: "a larger --min-pixels or --delta, or --max-side",
  bytesPerPixel: () => 60,
  analyse: (input, flags, threads) => (flags.volume ? analyseVolume : analysePicture)(input, flags, threads),
});

async function run(paths: string[], flags: MserFlags): Promise<void> {
  if (flags.outlines && !flags.draw) throw new Error("--outlines needs --draw");
  // The memory that a folder of slices takes is not known ahead, so volumes go one at a time.
  if (flags.volume)
    await eachPicture(task, paths.map(inputOf), paths.length > 1 ? { ...flags, threads: 1 } : flags, {
      "--labels": flags.labels,
    });
  else await eachPicture(task, await findImages(paths), flags, { "--labels": flags.labels });
}

export function mserCommand(): Command {
  const pixels = (flag: string, description: string, other: string): Option =>
    new Option(flag, description).argParser(numberFlag(0)).conflicts(other);
  const command = new Command("mser")
    .summary("find maximally stable extremal regions")
    .description(`Finds the maximally stable extremal regions of each image. Version ${version}.`)
    .argument("[images...]", IMAGE_FILES)
    .option(
      "-d, --delta <levels>",
      `grey levels over which a region must be stable; 16-bit images have 65,536 (default: ${DELTA})`,
      leadingIntegerFlag(0),
    )
    .option(
      "--min-area <fraction>",
      "smallest region, of the image (default: 3 pixels)",
      leadingNumberFlag(0, 1),
    )
    .option("--max-area <fraction>", "largest region, of the image (default: 0.75)", leadingNumberFlag(0, 1))
    .addOption(pixels("--min-pixels <count>", "smallest region, in pixels", "minArea"))
    .addOption(pixels("--max-pixels <count>", "largest region, in pixels", "maxArea"))
    .option(
      "--max-variation <fraction>",
      "the largest relative growth in area over delta levels",
      leadingNumberFlag(0),
      0.25,
    )
    .option(
      "--min-diversity <fraction>",
      "least difference in area from the enclosing region",
      leadingNumberFlag(0, 1),
      0.2,
    )
    .option("--dark-on-bright <0|1>", "find dark regions", leadingIntegerFlag(0, 1), 1)
    .option("--bright-on-dark <0|1>", "find bright regions", leadingIntegerFlag(0, 1), 1)
    .addOption(
      new Option("--connectivity <kind>", "8 neighbours or 4").choices(["full", "face"]).default("full"),
    )
    .addOption(drawOption("draw the regions: dark ones yellow, bright ones blue"))
    .option("--outlines", "draw their true outlines in place of ellipses")
    .addOption(drawLimitOption())
    .addOption(labelsOption("write the number of each pixel's smallest region, or 0"))
    .addOption(
      new Option("--volume", "each input is a TIFF stack, a 3-D .npy file, or a folder of slices").conflicts(
        "maxSide",
      ),
    )
    .option(
      "--float-levels <count>",
      "the levels that float and signed samples are scaled to (default: 256)",
      integerFlag(2, 65536),
    )
    .addOption(fileSpecOption("--frames", "write the ellipses", FRAMES_PATTERN))
    .addOption(fileSpecOption("--seeds", "write the seeds", "%.mser"))
    .addOption(
      fileSpecOption(
        "--meta",
        "write a list of the files, and frames unless --seeds is given",
        "%.meta",
        false,
      ),
    )
    .option("-v, --verbose", "print progress; twice for more", countFlag)
    .addHelpText(
      "after",
      `\n${FILE_SPEC_HELP}\n\nExample:\n  vl mser *.jpg --min-pixels 30 --frames --draw %-regions.png`,
    )
    .action((paths: string[], flags: MserFlags, command: Command) =>
      paths.length > 0 ? run(paths, flags) : command.outputHelp(),
    );
  return withPictureFlags(command);
}
