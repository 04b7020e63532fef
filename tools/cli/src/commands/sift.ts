import { describeSift, type GaussianLevel, sift, siftScaleSpace } from "@vl/sift";
import { Command } from "commander";
import { version } from "../../package.json";
import { drawOption } from "../draw/canvas";
import { drawFrames } from "../draw/features";
import { eachPicture, IMAGE_FILES, type PictureFlags } from "../each-picture";
import { countFlag } from "../flags";
import { expandPattern } from "../io/patterns";
import { counted, JSON_HELP } from "../report";
import { type DetectorFlags, siftOptions, withDetectorFlags } from "../sift-flags";
import { FILE_SPEC_HELP, type FileSpec, fileSpecOption, parseFileSpec } from "../vlfeat/file-spec";
import { readFrames, SIFT_SPEC, type SiftFileFlags, siftFiles } from "../vlfeat/sift-files";
import { verboseLog } from "../vlfeat/verbose";

interface SiftFlags extends PictureFlags, DetectorFlags, SiftFileFlags {
  readFrames?: FileSpec;
  orientations?: boolean;
  verbose?: number;
}

function run(paths: string[], flags: SiftFlags): Promise<void> {
  const options = siftOptions(flags);
  const { octaves, levels, firstOctave } = options;
  const given = flags.readFrames;
  const framesFile = (file: string): string[] => (given ? [expandPattern(given.pattern, file)] : []);
  const say = verboseLog("sift", flags);
  return eachPicture(
    paths,
    flags,
    async (picture, file) => {
      say(`${file} with ${JSON.stringify(options)}`);
      const features = given
        ? describeSift(
            picture,
            { frames: await readFrames(framesFile(file)[0], given.binary) },
            { ...options, orient: flags.orientations },
          )
        : sift(picture, options);
      const scaleSpace = (): GaussianLevel[] => siftScaleSpace(picture, { octaves, levels, firstOctave });
      return {
        result: features,
        summary: counted(features.frames.rows, "frame"),
        draw: () => drawFrames(picture, features.frames),
        files: () => siftFiles(file, features, flags, scaleSpace, picture.maxValue > 255),
      };
    },
    paths.flatMap(framesFile),
  );
}

export function siftCommand(): Command {
  return withDetectorFlags(new Command("sift"), -1)
    .summary("find and describe SIFT frames")
    .description(`Finds and describes the SIFT frames of each image. Version ${version}.`)
    .argument("[images...]", IMAGE_FILES)
    .addOption(fileSpecOption("--read-frames", "describe these frames rather than find any", "%.frame"))
    .option("--orientations", "find the angles of the frames that were read")
    .addOption(drawOption("draw the frames"))
    .option("--json", JSON_HELP)
    .option<FileSpec>(
      "-o, --output <SPEC>",
      "write each frame with its descriptor (usual name: %.sift)",
      (text, current) => parseFileSpec(text, current ?? SIFT_SPEC),
    )
    .addOption(fileSpecOption("--frames", "write the frames", "%.frame"))
    .addOption(fileSpecOption("--descriptors", "write the descriptors", "%.descr"))
    .addOption(fileSpecOption("--keys", "write a key file in Lowe's format", "%.key", false))
    .addOption(fileSpecOption("--meta", "write a list of the files", "%.meta", false))
    .addOption(fileSpecOption("--gss", "write the levels of the scale space", "%.pgm"))
    .option("-v, --verbose", "print progress; twice for more", countFlag)
    .addHelpText(
      "after",
      `\n${FILE_SPEC_HELP}\nFrames and descriptors go to and from NumPy files if the name ends in .npy.\n\nExample:\n  vl sift *.jpg --peak-thresh 3 --descriptors=%.npy --draw %-sift.png`,
    )
    .action((paths: string[], flags: SiftFlags, command: Command) =>
      paths.length > 0 ? run(paths, flags) : command.outputHelp(),
    );
}
