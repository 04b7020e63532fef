import type { Region } from "@vl/mser";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";
import type { FileSpec } from "./file-spec";
import { formatFixed } from "./numbers";

export interface MserFileFlags {
  frames?: FileSpec;
  seeds?: FileSpec;
  meta?: FileSpec;
}

export const FRAMES_PATTERN = "%.frame";

function seedsText(regions: Region[]): string {
  return regions.map(({ seed, polarity }) => `${polarity === "dark" ? seed : -seed} `).join("");
}

function framesText(regions: Region[]): string {
  return regions
    .map(({ mean, covariance }) => `${[...mean, ...covariance].map(formatFixed).join(" ")} \n`)
    .join("");
}

/** The files of VLFeat's `mser` command. Like the original, it writes text for "bin://" too. */
export function mserFiles(
  input: string,
  regions: Region[],
  { frames, seeds, meta }: MserFileFlags,
): Output[] {
  const outputs: Output[] = [];
  let summary = `<mser\n  input = '${input}'\n`;
  const add = (key: string, pattern: string, contents: string): void => {
    const path = expandPattern(pattern, input);
    outputs.push({ path, contents });
    summary += `  ${key} = '${path}'\n`;
  };
  if (seeds) add("seeds", seeds.pattern, seedsText(regions));
  if (frames || (meta && !seeds)) add("frames", frames?.pattern ?? FRAMES_PATTERN, framesText(regions));
  if (meta) outputs.push({ path: expandPattern(meta.pattern, input), contents: `${summary}>\n` });
  return outputs;
}
