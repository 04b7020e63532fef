// What the subcommands that segment an image write, whichever algorithm made the labels.
import { counted, describePicture, fullSize, inChunks, type Picture } from "@vl/node/internal";
import { describeSegments, type Labelled } from "@vl/slic";
import type { Command } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption } from "../draw/canvas";
import { drawSegments } from "../draw/segments";
import {
  eachPicture,
  type Outcome,
  type PictureFlags,
  type PictureTask,
  withPictureFlags,
} from "../each-picture";
import { noteAbout } from "../failure";
import { inOriginalSize } from "../images/coordinates";
import { findImages, type Input } from "../io/inputs";
import { textOption } from "../io/output-option";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import { jsonLine } from "../json";
import { segmentsAsCsv, segmentsAsSvg } from "./files";

export interface SegmentOutputFlags extends PictureFlags {
  output?: string;
  table?: string;
  svg?: string;
}

export function withSegmentOutputs(command: Command): Command {
  return withPictureFlags(
    command
      .addOption(arrayOption("-o, --output <file>", "write each pixel's segment"))
      .addOption(
        textOption("--table <file>", "write each segment's area, centre, bounds, colour and neighbours", [
          ".csv",
          ".json",
        ]),
      )
      .addOption(textOption("--svg <file>", "write the segments as polygons in their mean colours", [".svg"]))
      .addOption(drawOption("draw the outlines beside the mean colours")),
  );
}

function describingFiles(
  picture: Picture,
  segments: Labelled,
  { table, svg }: SegmentOutputFlags,
  name: string,
): Output[] {
  if (!table && !svg) return [];
  const whole = { ...picture, ...fullSize(picture), data: inOriginalSize(picture.data, picture) };
  const files: Output[] = [];
  if (table) {
    const described = describeSegments(whole, segments);
    const contents = /\.json$/i.test(table)
      ? jsonLine(described)
      : inChunks(segmentsAsCsv(described, whole.channels));
    files.push({ path: expandPattern(table, name), contents });
  }
  if (svg) files.push({ path: expandPattern(svg, name), contents: inChunks(segmentsAsSvg(whole, segments)) });
  return files;
}

/** `sizeFlag` is the flag that gives larger segments. */
export function segmentOutcome(
  { path, name }: Input,
  picture: Picture,
  segments: Labelled & { count: number },
  flags: SegmentOutputFlags,
  sizeFlag: string,
): Outcome {
  const { count } = segments;
  const size = fullSize(picture);
  const labels = inOriginalSize(segments.labels, picture);
  return {
    size: describePicture(picture),
    summary: counted(count, "segment"),
    result: () => ({ ...size, labels, count }),
    draw: () => drawSegments(picture, segments, sizeFlag, noteAbout(path)),
    files: () => [
      ...arrayOutputs(flags.output, labels, [size.height, size.width], name),
      ...describingFiles(picture, { labels }, flags, name),
    ],
  };
}

export async function segmentEach<Flags extends SegmentOutputFlags>(
  task: PictureTask<Flags>,
  paths: string[],
  flags: Flags,
): Promise<void> {
  const patterns = { "--output": flags.output, "--table": flags.table, "--svg": flags.svg };
  await eachPicture(task, await findImages(paths), flags, patterns);
}
