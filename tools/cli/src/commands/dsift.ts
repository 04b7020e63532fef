import { dsift, dsiftFloat } from "@vl/dsift";
import { counted, describePicture, zoomOf } from "@vl/node/internal";
import { Command, Option } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawGrid } from "../draw/features";
import {
  definePictureTask,
  eachPicture,
  IMAGE_FILES,
  type Outcome,
  type PictureFlags,
  type PictureTask,
  withPictureFlags,
} from "../each-picture";
import { integerListFlag, numberFlag } from "../flags";
import { zoomed, zoomFrames } from "../images/coordinates";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";

interface DsiftFlags extends PictureFlags {
  step?: number[];
  binSize?: number[];
  bounds?: number[];
  geometry?: number[];
  window: "gaussian" | "flat";
  windowSize: number;
  float?: boolean;
  output?: string;
  frames?: string;
  norms?: string;
}

async function analyse({ path, name }: Input, flags: DsiftFlags): Promise<Outcome> {
  const {
    step: [stepX, stepY = stepX] = [1],
    binSize: [binX, binY = binX] = [3],
    geometry,
    window,
    windowSize,
  } = flags;
  const picture = await readPicture(path, flags);
  const zoom = zoomOf(picture);
  const bounds = flags.bounds?.map((value, index) => Math.round(zoomed(value, 1 / zoom[index % 2])));
  const features = (flags.float ? dsiftFloat : dsift)(picture, {
    step: [stepX, stepY],
    binSize: [binX, binY],
    bounds: bounds && { min: [bounds[0], bounds[1]], max: [bounds[2], bounds[3]] },
    geometry: geometry && { x: geometry[0], y: geometry[1], orientations: geometry[2] },
    window,
    windowSize,
  });
  const { descriptors, norms } = features;
  const frames = zoomFrames(features.frames, zoom);
  return {
    size: describePicture(picture),
    summary: `${counted(frames.rows, "descriptor")} of ${descriptors.cols} values`,
    result: () => ({ ...features, frames }),
    draw: () => drawGrid(picture, features.frames, norms, [stepX, stepY]),
    files: () => [
      ...arrayOutputs(flags.output, descriptors.data, [frames.rows, descriptors.cols], name),
      ...arrayOutputs(flags.frames, frames.data, [frames.rows, 2], name),
      ...arrayOutputs(flags.norms, norms, [frames.rows], name),
    ],
  };
}

const task: PictureTask<DsiftFlags> = definePictureTask({
  name: "dsift",
  remedy: "a larger --step, or --max-side",
  // The descriptors, and their text on its way from a worker.
  bytesPerPixel: ({ step = [1], float }) => 4 + (float ? 6000 : 1000) / (step[0] * (step[1] ?? step[0])),
  analyse,
});

async function run(paths: string[], flags: DsiftFlags): Promise<void> {
  const patterns = { "--output": flags.output, "--frames": flags.frames, "--norms": flags.norms };
  await eachPicture(task, await findImages(paths), flags, patterns);
}

export function dsiftCommand(): Command {
  const command = new Command("dsift")
    .summary("compute SIFT descriptors on a regular grid")
    .description("Computes SIFT descriptors of one size on a regular grid over each image.")
    .argument("<images...>", IMAGE_FILES)
    .option(
      "--step <x[,y]>",
      "pixels from one descriptor to the next (default: 1)",
      integerListFlag([1, 2], 1),
    )
    .option("--bin-size <x[,y]>", "the side of a cell in pixels (default: 3)", integerListFlag([1, 2], 1))
    .option(
      "--bounds <left,top,right,bottom>",
      "the box for the centres of the cells",
      integerListFlag([4], -Infinity),
    )
    .option(
      "--geometry <x,y,orientations>",
      "cells across and down, and directions (default: 4,4,8)",
      integerListFlag([3], 1),
    )
    .addOption(
      new Option("--window <kind>", "flat is faster for large cells")
        .choices(["gaussian", "flat"])
        .default("gaussian"),
    )
    .option("--window-size <cells>", "the deviation of the window", numberFlag(0), 2)
    .option("--float", "give floats of unit length rather than bytes")
    .addOption(arrayOption("-o, --output <file>", "write the descriptors"))
    .addOption(arrayOption("--frames <file>", "write their centres"))
    .addOption(arrayOption("--norms <file>", "write their contrasts"))
    .addOption(drawOption("draw the grid, each point as large as its contrast"))
    .addHelpText("after", "\nExample:\n  vl dsift *.jpg --step 4 --bin-size 8 -o %.npy")
    .action(run);
  return withPictureFlags(command);
}
