import { type SuperpixelOptions, superpixels } from "@vl/quickshift";
import { Command } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawSegments } from "../draw/segments";
import { eachPicture, IMAGE_FILES, type PictureFlags } from "../each-picture";
import { numberFlag, seedOption } from "../flags";
import type { Picture } from "../io/image";
import { checkPattern } from "../io/patterns";
import { counted, JSON_HELP } from "../report";

/** A PGM file's white may be below its type's. */
function fromBlackToWhite({ data, maxValue }: Picture): Float64Array {
  return Float64Array.from(data, (value) => Math.min(1, value / maxValue));
}

function run(paths: string[], flags: PictureFlags & SuperpixelOptions & { output?: string }): Promise<void> {
  const { draw, json, output, ...options } = flags;
  checkPattern("--output", output, paths);
  return eachPicture(paths, flags, (picture, file) => {
    const { width, height, maxValue } = picture;
    const segments = superpixels(
      maxValue === 255 || maxValue === 65535 ? picture : { ...picture, data: fromBlackToWhite(picture) },
      options,
    );
    const { labels, count, mean } = segments;
    return {
      result: { width, height, labels, count, mean },
      summary: counted(count, "segment"),
      draw: () => drawSegments(picture, segments),
      files: () => arrayOutputs(output, labels, [height, width], file),
    };
  });
}

export function quickshiftCommand(): Command {
  return new Command("quickshift")
    .summary("cut images into superpixels")
    .description("Cuts each image into small segments that follow its edges.")
    .argument("<images...>", IMAGE_FILES)
    .option("--ratio <weight>", "how much colour counts against position", numberFlag(0), 0.5)
    .option("--kernel-size <pixels>", "the scale at which density is measured", numberFlag(0), 2)
    .option("--max-distance <length>", "the longest link; larger gives larger segments", numberFlag(0), 10)
    .addOption(seedOption())
    .addOption(arrayOption("-o, --output <file>", "write each pixel's segment"))
    .addOption(drawOption("draw the outlines beside the mean colours"))
    .option("--json", JSON_HELP)
    .addHelpText("after", "\nExample:\n  vl quickshift photo.jpg --max-distance 20 --draw segments.png")
    .action(run);
}
