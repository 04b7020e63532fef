import { counted, describePicture, inverse, type Picture, zoomOf } from "@vl/node/internal";
import {
  describeSift,
  type GaussianLevel,
  type SiftFeatures,
  sift,
  siftAsync,
  siftScaleSpace,
} from "@vl/sift";
import { Command } from "commander";
import { version } from "../../package.json";
import { drawOption } from "../draw/canvas";
import { drawFrames } from "../draw/features";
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
import { countFlag } from "../flags";
import { zoomFrames } from "../images/coordinates";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";
import { OutputOption } from "../io/output-option";
import { expandPattern } from "../io/patterns";
import {
  type DetectorFlags,
  SIFT_REMEDY,
  siftBytesPerPixel,
  siftOptions,
  withDetectorFlags,
} from "../sift-flags";
import { isWorthThreads } from "../tasks/spread";
import {
  ARRAY_FORMATS,
  FILE_SPEC_HELP,
  type FileSpec,
  fileSpecOption,
  parseFileSpec,
} from "../vlfeat/file-spec";
import { readFrames } from "../vlfeat/read-frames";
import { SIFT_SPEC, type SiftFileFlags, siftFiles } from "../vlfeat/sift-files";
import { verboseLog } from "../vlfeat/verbose";

interface SiftFlags extends PictureFlags, DrawFlags, DetectorFlags, SiftFileFlags {
  readFrames?: FileSpec;
  orientations?: boolean;
  verbose?: number;
}

async function describeGiven(
  picture: Picture,
  input: Input,
  { pattern, binary }: FileSpec,
  flags: SiftFlags,
): Promise<SiftFeatures> {
  const given = await readFrames(expandPattern(pattern, input.name), binary, input.path);
  const frames = zoomFrames(given.frames, inverse(zoomOf(picture)));
  return describeSift(picture, { ...given, frames }, { ...siftOptions(flags), orient: flags.orientations });
}

async function analyse(input: Input, flags: SiftFlags, threads: number): Promise<Outcome> {
  const options = siftOptions(flags);
  const { octaves, levels, firstOctave } = options;
  const picture = await readPicture(input.path, flags);
  verboseLog("sift", flags)(`${input.path} with ${JSON.stringify(options)}`);
  const found = flags.readFrames
    ? await describeGiven(picture, input, flags.readFrames, flags)
    : isWorthThreads(picture, threads)
      ? await siftAsync(picture, { ...options, threads })
      : sift(picture, options);
  const features = { ...found, frames: zoomFrames(found.frames, zoomOf(picture)) };
  const scaleSpace = (): GaussianLevel[] => siftScaleSpace(picture, { octaves, levels, firstOctave });
  return {
    size: describePicture(picture),
    summary: counted(features.frames.rows, "frame"),
    result: () => features,
    draw: () => drawFrames(picture, found.frames, flags, noteAbout(input.path)),
    files: () => siftFiles(input, features, flags, scaleSpace, picture),
  };
}

const task: PictureTask<SiftFlags> = definePictureTask<SiftFlags>({
  name: "sift",
  remedy: SIFT_REMEDY,
  bytesPerPixel: siftBytesPerPixel,
  analyse,
});

async function run(paths: string[], flags: SiftFlags): Promise<void> {
  const inputs = await findImages(paths);
  const given = flags.readFrames;
  await eachPicture(
    task,
    inputs,
    flags,
    {},
    given ? inputs.map(({ name }) => expandPattern(given.pattern, name)) : [],
  );
}

export function siftCommand(): Command {
  const command = withDetectorFlags(new Command("sift"), -1)
    .summary("find and describe SIFT frames")
    .description(`Finds and describes the SIFT frames of each image. Version ${version}.`)
    .argument("[images...]", IMAGE_FILES)
    .addOption(fileSpecOption("--read-frames", "describe these frames rather than find any", "%.frame"))
    .option("--orientations", "find the angles of the frames that were read")
    .addOption(drawOption("draw the frames"))
    .addOption(drawLimitOption())
    .addOption(
      new OutputOption(
        "-o, --output <SPEC>",
        "write each frame with its descriptor (usual name: %.sift)",
        "text",
      )
        .writing(ARRAY_FORMATS)
        .argParser<FileSpec>((text, current) => parseFileSpec(text, current ?? SIFT_SPEC)),
    )
    .addOption(fileSpecOption("--frames", "write the frames", "%.frame"))
    .addOption(fileSpecOption("--descriptors", "write the descriptors", "%.descr"))
    .addOption(fileSpecOption("--keys", "write a key file in Lowe's format", "%.key", false))
    .addOption(fileSpecOption("--meta", "write a list of the files", "%.meta", false))
    .addOption(fileSpecOption("--gss", "write the levels of the scale space", "%.pgm"))
    .option("-v, --verbose", "print progress; twice for more", countFlag)
    .addHelpText(
      "after",
      `\n${FILE_SPEC_HELP}\n\nExample:\n  vl sift *.jpg --peak-thresh 3 --descriptors=%.npy --draw %-sift.png`,
    )
    .action((paths: string[], flags: SiftFlags, command: Command) =>
      paths.length > 0 ? run(paths, flags) : command.outputHelp(),
    );
  return withPictureFlags(command);
}
