import type { Region } from "@vl/mser";
import { ARRAY_NAME, inChunks } from "@vl/node/internal";
import { arrayOutputs } from "../arrays/write";
import type { Input } from "../io/inputs";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import type { FileSpec } from "./file-spec";
import { metaFile } from "./meta-file";
import { formatFixed } from "./numbers";

export interface MserFileFlags {
  frames?: FileSpec;
  seeds?: FileSpec;
  meta?: FileSpec;
}

export const FRAMES_PATTERN = "%.frame";

function seedsFile(path: string, regions: Region[]): Output {
  const seeds = Int32Array.from(regions, ({ seed, polarity }) => (polarity === "dark" ? seed : -seed));
  if (ARRAY_NAME.test(path)) return arrayOutputs(path, seeds, [seeds.length])[0];
  return { path, contents: inChunks(Array.from(seeds, (seed) => `${seed} `)) };
}

function framesFile(path: string, regions: Region[], axes: number): Output {
  const frames = regions.map(({ mean, covariance }) => [...mean, ...covariance]);
  if (ARRAY_NAME.test(path))
    return arrayOutputs(path, Float64Array.from(frames.flat()), [frames.length, (axes * (axes + 3)) / 2])[0];
  return { path, contents: inChunks(frames.map((frame) => `${frame.map(formatFixed).join(" ")} \n`)) };
}

/** The files of VLFeat's `mser` command. Like the original, it writes text for "bin://" too. */
export function mserFiles(
  input: Input,
  regions: Region[],
  axes: number,
  { frames, seeds, meta }: MserFileFlags,
): Output[] {
  const files: [string, Output][] = [];
  if (seeds) files.push(["seeds", seedsFile(expandPattern(seeds.pattern, input.name), regions)]);
  if (frames || (meta && !seeds))
    files.push([
      "frames",
      framesFile(expandPattern(frames?.pattern ?? FRAMES_PATTERN, input.name), regions, axes),
    ]);
  const entries = files.map(([key, { path }]): [string, string] => [key, path]);
  const list = meta
    ? [metaFile(expandPattern(meta.pattern, input.name), "mser", [["input", input.path], ...entries])]
    : [];
  return [...files.map(([, file]) => file), ...list];
}
