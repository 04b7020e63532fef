// What the subcommands that treat each image by itself share.
import { tic } from "@vl/core";
import { about, canonical, chunksOf, pixelsOf } from "@vl/node/internal";
import type { Command } from "commander";
import type { Sharp } from "sharp";
import { encodeAs } from "./draw/canvas";
import { reportFailure, withRemedy } from "./failure";
import { isWritingFiles } from "./guard/guard";
import { type ImageFlags, withImageFlags } from "./images/flags";
import { isOwnDrawing } from "./images/stamp";
import type { Input } from "./io/inputs";
import { type Output, type OutputFlags, Outputs } from "./io/outputs";
import { checkPattern, expandPattern } from "./io/patterns";
import { jsonLine } from "./json";
import { duration, JSON_HELP, print, printChunks, wrote } from "./report";
import { type SpreadFlags, spread, withSpreadFlags } from "./tasks/spread";
import { defineTask, type Task } from "./tasks/task";
import { isStdoutClosed } from "./terminal";

export const IMAGE_FILES = "image files, or folders of them";

export interface PictureFlags extends ImageFlags, SpreadFlags, OutputFlags {
  draw?: string;
  json?: boolean;
}

/** What a subcommand makes of one picture. Only what the flags ask for is called. */
export interface Outcome {
  /** The picture's size, as the summary gives it. */
  size: string;
  summary: string;
  /** Further lines of the summary. */
  details?: string[];
  result: () => object;
  draw: () => Sharp | Promise<Sharp>;
  files: () => Output[] | Promise<Output[]>;
}

export interface PictureJob<Flags> {
  name: string;
  /** The flags that help when it passes a limit. */
  remedy: string;
  bytesPerPixel(flags: Flags): number;
  bytesPerThread?: number;
  analyse(input: Input, flags: Flags, threads: number): Promise<Outcome>;
}

interface Finished extends Pick<Outcome, "size" | "summary" | "details"> {
  seconds: number;
  files: Output[];
  json?: Iterable<string | Uint8Array>;
}

export type PictureTask<Flags> = Task<Input, Flags, Finished>;

// A decoded picture, its copies on the way, and a drawing of it.
const READING_BYTES_PER_PIXEL = 12;

export function withPictureFlags(command: Command): Command {
  return withSpreadFlags(withImageFlags(command.option("--json", JSON_HELP)));
}

/** About how much memory it takes to read a picture and to spend `bytesPerPixel` on it. */
export async function bytesForPicture(
  path: string,
  flags: ImageFlags,
  bytesPerPixel: number,
): Promise<number> {
  const pixels = await pixelsOf(path);
  return (
    pixels * READING_BYTES_PER_PIXEL + Math.min(pixels, (flags.maxSide ?? Infinity) ** 2) * bytesPerPixel
  );
}

export function definePictureTask<Flags extends PictureFlags>(job: PictureJob<Flags>): PictureTask<Flags> {
  return defineTask<Input, Flags, Finished>({
    name: job.name,
    bytesPerThread: job.bytesPerThread,
    bytes: ({ path }, flags) => bytesForPicture(path, flags, job.bytesPerPixel(flags)),
    run: (input, flags, threads) =>
      withRemedy(job.remedy, async () => {
        const toc = tic();
        const { size, summary, details, ...outcome } = await job.analyse(input, flags, threads);
        const files = await outcome.files();
        if (flags.draw)
          files.push({
            path: expandPattern(flags.draw, input.name),
            contents: await encodeAs(flags.draw, await outcome.draw()),
          });
        const json = flags.json ? jsonLine({ file: input.path, ...outcome.result() }) : undefined;
        return { size, summary, details, seconds: toc(), files, json };
      }),
    pack: ({ files, json, ...rest }) => ({
      ...rest,
      files: files.map(({ path, contents }) => ({ path, contents: [...chunksOf(contents)] })),
      json: json && [...json],
    }),
  });
}

/** The inputs, less the drawings that the same command left among them the last time. */
async function withoutDrawings(inputs: Input[], draw: string | undefined): Promise<Input[]> {
  if (!draw?.includes("%")) return inputs;
  const sourceOf = new Map(
    inputs.map(({ path, name }) => [canonical(draw.replaceAll("%", () => name)), path]),
  );
  const kept: Input[] = [];
  for (const input of inputs) {
    const source = sourceOf.get(canonical(input.path)) ?? input.path;
    if (source === input.path || !(await isOwnDrawing(input.path, source))) kept.push(input);
  }
  return kept;
}

/** Analyses, writes and reports each picture. `patterns` has the name that each further output flag was given. */
export async function eachPicture<Flags extends PictureFlags>(
  task: PictureTask<Flags>,
  found: Input[],
  flags: Flags,
  patterns: Record<string, string | undefined> = {},
  otherInputs: string[] = [],
): Promise<void> {
  const inputs = await withoutDrawings(found, flags.draw);
  for (const [flag, pattern] of Object.entries({ "--draw": flags.draw, ...patterns }))
    checkPattern(flag, pattern, inputs);
  const outputs = new Outputs([...inputs.map(({ path }) => path), ...otherInputs], flags);
  await spread(task, inputs, flags, { ...flags, label: "Images" }, async ({ path }, result) => {
    await about(path, async () => {
      const { size, summary, details = [], seconds, files, json } = await result();
      const toc = tic();
      await outputs.write(files);
      if (json) await printChunks(json);
      else
        await print(
          `${path} (${size}): ${summary}, in ${duration(seconds + toc())}${wrote(files)}`,
          ...details,
        );
    }).catch(reportFailure);
    return isWritingFiles() || !isStdoutClosed();
  });
}
