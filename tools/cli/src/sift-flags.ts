// The detector's flags, as VLFeat's command names them, for `vl sift` and `vl match`.
import type { SiftOptions } from "@vl/sift";
import type { Command } from "commander";
import { integerFlag, leadingIntegerFlag, leadingNumberFlag } from "./flags";

export interface DetectorFlags {
  octaves?: number;
  levels: number;
  firstOctave: number;
  peakThresh: number;
  edgeThresh: number;
  normThresh: number;
  magnif: number;
  windowSize: number;
  maxFeatures?: number;
  root?: boolean;
}

export function withDetectorFlags(command: Command, firstOctave: number): Command {
  return command
    .option("-O, --octaves <count>", "octaves (default: as many as fit)", leadingIntegerFlag(0, 64))
    .option("-S, --levels <count>", "levels per octave", leadingIntegerFlag(1, 255), 3)
    .option(
      "--first-octave <index>",
      "-1 doubles the image first, and 1 halves it",
      leadingIntegerFlag(-8, 30),
      firstOctave,
    )
    .option(
      "--peak-thresh <contrast>",
      "the least contrast of a keypoint, in sample units",
      leadingNumberFlag(0),
      0,
    )
    .option(
      "--edge-thresh <ratio>",
      "the largest ratio of its principal curvatures",
      leadingNumberFlag(1),
      10,
    )
    .option(
      "--norm-thresh <length>",
      "zero the descriptors that are fainter than this",
      leadingNumberFlag(0),
      0,
    )
    .option("--magnif <scales>", "the side of a descriptor's cell", leadingNumberFlag(1), 3)
    .option("--window-size <cells>", "the deviation of the descriptor's window", leadingNumberFlag(0), 2)
    .option("--max-features <count>", "keep only this many frames, those of highest contrast", integerFlag(0))
    .option("--root", "give RootSIFT descriptors, which match better");
}

export function siftOptions(flags: DetectorFlags): SiftOptions {
  const { octaves, levels, firstOctave, windowSize, maxFeatures, root } = flags;
  const thresholds = {
    peakThreshold: flags.peakThresh,
    edgeThreshold: flags.edgeThresh,
    normThreshold: flags.normThresh,
  };
  return {
    octaves,
    levels,
    firstOctave,
    ...thresholds,
    magnification: flags.magnif,
    windowSize,
    maxFeatures,
    root,
  };
}

export const SIFT_REMEDY = "a higher first octave, such as --first-octave 0 or 1, or --max-side";

export function siftBytesPerPixel({ firstOctave }: Pick<DetectorFlags, "firstOctave">): number {
  return 4 + 10 * 4 ** -firstOctave;
}
