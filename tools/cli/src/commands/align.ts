import { tic } from "@vl/core";
import { type AlignOptions, alignedImage, alignImages } from "@vl/jobs";
import { about, counted, type Picture } from "@vl/node/internal";
import { Command, Option } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption, encodeAs } from "../draw/canvas";
import { drawOverlay } from "../draw/overlay";
import { integerFlag, seedOption } from "../flags";
import { type ImageFlags, withReadingFlags } from "../images/flags";
import { readPicture } from "../images/read";
import { imageOption, imageOutput } from "../images/write";
import { type OutputFlags, Outputs } from "../io/outputs";
import { withProgress } from "../progress";
import { duration, report, wrote } from "../report";

interface AlignFlags extends ImageFlags, OutputFlags, Pick<AlignOptions, "model" | "seed" | "thorough"> {
  output?: string;
  matrix?: string;
  draw?: string;
  json?: boolean;
}

async function run(movingPath: string, fixedPath: string, flags: AlignFlags): Promise<void> {
  const { model, maxSide, thorough, seed, band, background, draw } = flags;
  const outputs = new Outputs([movingPath, fixedPath], flags);
  await outputs.check([flags.output, flags.matrix, draw]);
  const toc = tic();
  const read = (path: string): Promise<Picture> => about(path, () => readPicture(path, { band, background }));
  const moving = await read(movingPath);
  const fixed = await read(fixedPath);
  const alignment = await withProgress("Aligning", (onProgress) =>
    alignImages(moving, fixed, { model, maxSide, thorough, seed, onProgress }),
  );
  if (!alignment)
    throw new Error(
      `${movingPath} and ${fixedPath} seem to show different things: no ${model} makes them agree`,
    );
  const { matrix, matches, error, agreement } = alignment;
  const files = arrayOutputs(flags.matrix, matrix.data, [3, 3]);
  if (flags.output || draw) {
    const aligned = {
      ...moving,
      ...alignedImage(moving, matrix, { width: fixed.width, height: fixed.height }),
    };
    if (flags.output) files.push(await imageOutput(flags.output, aligned));
    if (draw)
      files.push({
        path: draw,
        contents: await encodeAs(draw, drawOverlay(aligned, fixed, moving, alignment)),
      });
  }
  await outputs.write(files);
  await report(
    flags.json,
    { file: movingPath, fixed: fixedPath, ...alignment },
    `${movingPath} lies on ${fixedPath} by ${counted(matches.rows, "match", "matches")}, to within ${error.toFixed(2)} pixels; they agree in ${Math.round(100 * agreement)} % of the overlap, in ${duration(toc())}${wrote(files)}`,
  );
}

export function alignCommand(): Command {
  return withReadingFlags(new Command("align"))
    .summary("align one photo with another")
    .description(
      "Estimates the transform that aligns one photo with another. The status is 1 if they show different things.",
    )
    .argument("<moving>", "the image to warp")
    .argument("<fixed>", "the image to align it with")
    .addOption(imageOption("-o, --output <image>", "write the warped image, at the fixed one's size"))
    .addOption(
      new Option("--model <kind>", "the kind of transform")
        .choices(["homography", "affine", "similarity"])
        .default("homography"),
    )
    .addOption(arrayOption("--matrix <file>", "write the 3 × 3 matrix"))
    .addOption(drawOption("draw the two in green and magenta, with a red cross wherever they disagree"))
    .option("--max-side <pixels>", "find features on copies of this size (default: 1024)", integerFlag(32))
    .option("--no-thorough", "try SIFT alone, which refuses sooner")
    .addOption(seedOption())
    .option("--json", "print the full result")
    .addHelpText("after", "\nExample:\n  vl align snapshot.jpg page.png -o aligned.png --draw overlay.png")
    .action(run);
}
