import { tic } from "@vl/core";
import type { Sharp } from "sharp";
import { encodeAs } from "./draw/canvas";
import { eachFile } from "./failure";
import { describePicture, type Picture, readPicture } from "./io/image";
import { type Output, Outputs } from "./io/outputs";
import { checkPattern, expandPattern } from "./io/patterns";
import { duration, report, wrote } from "./report";

export const IMAGE_FILES = "PNG, JPEG, WebP, TIFF or PGM files";

export interface PictureFlags {
  draw?: string;
  json?: boolean;
}

/** What a subcommand makes of one picture. Only what the flags ask for is called. */
export interface Outcome {
  result: object;
  summary: string;
  draw: () => Sharp | Promise<Sharp>;
  files: () => Output[];
}

/** Reads, analyses, writes and reports each picture in turn. */
export async function eachPicture(
  paths: string[],
  { draw, json }: PictureFlags,
  analyse: (picture: Picture, file: string) => Outcome | Promise<Outcome>,
  otherInputs: string[] = [],
): Promise<void> {
  checkPattern("--draw", draw, paths);
  const outputs = new Outputs([...paths, ...otherInputs]);
  await eachFile(paths, async (file) => {
    const picture = await readPicture(file);
    const toc = tic();
    const outcome = await analyse(picture, file);
    const took = duration(toc());
    const files = outcome.files();
    if (draw)
      files.push({ path: expandPattern(draw, file), contents: await encodeAs(draw, await outcome.draw()) });
    await outputs.write(files);
    report(
      json,
      { file, ...outcome.result },
      `${file} (${describePicture(picture)}): ${outcome.summary}, in ${took}${wrote(files)}`,
    );
  });
}
