import { type CovdetMethod, type CovdetOptions, type CovdetResult, covdet, covdetPatches } from "@vl/covdet";
import { liop } from "@vl/liop";
import { counted, describePicture, type Picture, zoomOf } from "@vl/node/internal";
import { Command, Option } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawEllipses } from "../draw/features";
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
import { integerFlag, numberFlag } from "../flags";
import { zoomAffineFrames } from "../images/coordinates";
import { toUnitRange } from "../images/levels";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";

interface CovdetFlags extends PictureFlags, DrawFlags, Omit<CovdetOptions, "frames" | "descriptor"> {
  descriptor?: "sift" | "liop" | "patch";
  output?: string;
  frames?: string;
}

const METHODS: CovdetMethod[] = [
  "dog",
  "hessian",
  "hessian-laplace",
  "harris-laplace",
  "multiscale-hessian",
  "multiscale-harris",
];
/** The patches that VLFeat cuts for LIOP. */
const LIOP_PATCH = { extent: 4, smoothing: 0.5 };

function featuresOf(image: Picture, flags: CovdetFlags): CovdetResult {
  const { method, firstOctave, affine, orientation, margin, peakThreshold, edgeThreshold, maxFeatures } =
    flags;
  const options = {
    method,
    firstOctave,
    affine,
    orientation,
    margin,
    peakThreshold,
    edgeThreshold,
    maxFeatures,
  };
  const descriptor = flags.descriptor ?? (flags.output === undefined ? undefined : "sift");
  if (descriptor !== "liop") return covdet(image, { ...options, descriptor });
  const found = covdet(image, options);
  return {
    ...found,
    descriptors: liop(covdetPatches(image, found.frames, { method, firstOctave, ...LIOP_PATCH })),
  };
}

async function analyse({ path, name }: Input, flags: CovdetFlags): Promise<Outcome> {
  const note = noteAbout(path);
  const picture = await readPicture(path, flags);
  const found = featuresOf(toUnitRange(picture, note), flags);
  const frames = zoomAffineFrames(found.frames, zoomOf(picture));
  const { descriptors } = found;
  return {
    size: describePicture(picture),
    summary: counted(frames.rows, "frame"),
    result: () => ({ ...found, frames }),
    draw: () => drawEllipses(picture, found, Boolean(flags.orientation), flags, note),
    files: () => [
      ...arrayOutputs(flags.frames, frames.data, [frames.rows, frames.cols], name),
      ...(descriptors
        ? arrayOutputs(flags.output, descriptors.data, [frames.rows, descriptors.cols], name)
        : []),
    ],
  };
}

const task: PictureTask<CovdetFlags> = definePictureTask({
  name: "covdet",
  remedy: "a higher --first-octave, --max-features or --max-side",
  bytesPerPixel: ({ firstOctave = -1 }) => 20 + 20 / 4 ** firstOctave,
  analyse,
});

async function run(paths: string[], flags: CovdetFlags): Promise<void> {
  await eachPicture(task, await findImages(paths), flags, {
    "--output": flags.output,
    "--frames": flags.frames,
  });
}

export function covdetCommand(): Command {
  const command = new Command("covdet")
    .summary("find DoG, Hessian or Harris features, with affine shape")
    .description("Finds covariant features in each image, and describes them.")
    .argument("<images...>", IMAGE_FILES)
    .addOption(new Option("--method <name>", "the detector").choices(METHODS).default("dog"))
    .option("--affine", "adapt each frame to an ellipse")
    .option("--orientation", "rotate each frame to its dominant gradients")
    .option("--first-octave <n>", "-1 doubles the image first; 1 halves it", integerFlag(-3, 30), -1)
    .option(
      "--peak-threshold <response>",
      "the least response (default: 0.01 for DoG, 0.003 for Hessian, 2e-6 for Harris)",
      numberFlag(0),
    )
    .option("--edge-threshold <ratio>", "the largest ratio of a peak's curvatures", numberFlag(0), 10)
    .option("--margin <scales>", "drop frames this near to the border", numberFlag(0), 2)
    .option("--max-features <n>", "keep only the strongest frames", integerFlag(0))
    .addOption(
      new Option("--descriptor <kind>", "how to describe the frames (default with --output: sift)").choices([
        "sift",
        "liop",
        "patch",
      ]),
    )
    .addOption(arrayOption("--frames <file>", "write x, y, a11, a12, a21 and a22 of each frame"))
    .addOption(arrayOption("-o, --output <file>", "write the descriptors"))
    .addOption(drawOption("draw the frames' ellipses"))
    .addOption(drawLimitOption())
    .addHelpText(
      "after",
      "\nExample:\n  vl covdet photo.jpg --method hessian --affine --orientation --frames frames.csv -o sift.npy",
    )
    .action(run);
  return withPictureFlags(command);
}
