import { tic } from "@vl/core";
import { type Fit, fitAffine, fitFundamental, fitHomography, fitSimilarity } from "@vl/geometry";
import { about, counted, inverse, type Picture, wholeText, withBytes, zoomOf } from "@vl/node/internal";
import { type Matches, matchDescriptors, matchDescriptorsAsync, sift } from "@vl/sift";
import { Command, Option } from "commander";
import { arrayOption, arrayOutputs } from "../arrays/write";
import { drawOption, encodeAs } from "../draw/canvas";
import { drawMatches } from "../draw/features";
import { type DrawFlags, drawLimitOption } from "../draw/visible";
import { warn, withRemedy } from "../failure";
import { numberFlag, seedOption } from "../flags";
import { zoomed, zoomFrames } from "../images/coordinates";
import { type ImageFlags, withImageFlags } from "../images/flags";
import { readPicture } from "../images/read";
import { type OutputFlags, Outputs } from "../io/outputs";
import { duration, report, wrote } from "../report";
import { type DetectorFlags, SIFT_REMEDY, siftOptions, withDetectorFlags } from "../sift-flags";
import { type Keys, parseKeys } from "../vlfeat/key-files";

const FITS = {
  homography: fitHomography,
  affine: fitAffine,
  similarity: fitSimilarity,
  fundamental: fitFundamental,
};

// With fewer pairs of descriptors, matching is over about as soon as workers have started.
const LEAST_PAIRS_FOR_WORKERS = 2e8;

interface MatchFlags extends DetectorFlags, DrawFlags, ImageFlags, OutputFlags {
  maxRatio?: number;
  mutual?: boolean;
  verify?: keyof typeof FITS;
  threshold?: number;
  seed: number;
  output?: string;
  draw?: string;
  json?: boolean;
}

function readSide(path: string, flags: MatchFlags): Promise<Keys & { picture?: Picture }> {
  return about(path, async () => {
    if (/\.(key|txt)$/i.test(path)) return parseKeys(await withBytes(path, wholeText));
    const picture = await readPicture(path, flags);
    const { frames, descriptors } = await withRemedy(SIFT_REMEDY, () => sift(picture, siftOptions(flags)));
    return { frames: zoomFrames(frames, zoomOf(picture)), descriptors, picture };
  });
}

/** The matches that a fit keeps: none if there is no fit. */
function inliersOf({ pairs, squaredDistances }: Matches, fit: Fit | null): Matches {
  const rows = Array.from(fit?.inliers ?? []);
  return {
    pairs: {
      data: Uint32Array.from(rows.flatMap((row) => [pairs.data[2 * row], pairs.data[2 * row + 1]])),
      rows: rows.length,
      cols: 2,
    },
    squaredDistances: Float64Array.from(rows, (row) => squaredDistances[row]),
  };
}

async function run(first: string, second: string, flags: MatchFlags): Promise<void> {
  const { maxRatio, mutual, verify, threshold, seed, draw } = flags;
  if (threshold !== undefined && !verify) throw new Error("--threshold needs --verify");
  const outputs = new Outputs([first, second], flags);
  await outputs.check([flags.output, draw]);
  const toc = tic();
  const a = await readSide(first, flags);
  const b = await readSide(second, flags);
  const match =
    a.frames.rows * b.frames.rows < LEAST_PAIRS_FOR_WORKERS ? matchDescriptors : matchDescriptorsAsync;
  const raw = await match(a.descriptors, b.descriptors, { maxRatio, mutual });
  const fit = verify && FITS[verify](a.frames, b.frames, { pairs: raw.pairs, threshold, seed });
  const matches = fit === undefined ? raw : inliersOf(raw, fit);
  const verified = verify ? ` of ${raw.pairs.rows.toLocaleString("en-US")} fit one ${verify} model` : "";
  const { data, rows } = matches.pairs;
  const pointOf = ({ frames }: Keys, row: number): number[] => [
    frames.data[4 * row],
    frames.data[4 * row + 1],
  ];
  const points = Array.from({ length: rows }, (_, pair) => [
    ...pointOf(a, data[2 * pair]),
    ...pointOf(b, data[2 * pair + 1]),
  ]);
  const files = arrayOutputs(flags.output, Float64Array.from(points.flat()), [rows, 4]);
  if (draw) {
    if (!a.picture || !b.picture) throw new Error("--draw needs two images, and a key file has no picture");
    const zoom = [a.picture, b.picture].flatMap((picture) => inverse(zoomOf(picture)));
    const reduced = points.map((point) => point.map((value, col) => zoomed(value, zoom[col])));
    files.push({
      path: draw,
      contents: await encodeAs(draw, drawMatches(a.picture, b.picture, reduced, flags, warn)),
    });
  }
  await outputs.write(files);
  const sizes = `${counted(a.frames.rows, "frame")} of ${first} and ${counted(b.frames.rows, "frame")} of ${second}`;
  await report(
    flags.json,
    { ...matches, points, ...(verify && { matrix: fit?.matrix ?? null, error: fit?.error ?? null }) },
    `${counted(rows, "match", "matches")}${verified} between ${sizes}, in ${duration(toc())}${wrote(files)}`,
  );
}

export function matchCommand(): Command {
  return withImageFlags(withDetectorFlags(new Command("match"), 0))
    .summary("match the SIFT frames of two images")
    .description(
      "Pairs each SIFT frame of one image with its nearest in another, if that passes the ratio test.",
    )
    .argument("<first>", "an image, or a .key or .txt file in Lowe's or COLMAP's format")
    .argument("<second>", "another")
    .option(
      "--max-ratio <ratio>",
      "of the nearest distance to the second nearest (default: 0.816)",
      numberFlag(0),
    )
    .option("--mutual", "keep a pair only if each is the other's nearest")
    .addOption(
      new Option("--verify <model>", "keep only the RANSAC inliers of this model").choices(Object.keys(FITS)),
    )
    .option(
      "--threshold <pixels>",
      "the largest error of those (default: 3; 1 for fundamental)",
      numberFlag(0),
    )
    .addOption(seedOption())
    .addOption(
      arrayOption("-o, --output <file>", "write x and y in the first and in the second, for each match"),
    )
    .addOption(drawOption("draw both images with their matches"))
    .addOption(drawLimitOption())
    .option("--json", "print the full result")
    .addHelpText(
      "after",
      "\nExample:\n  vl match left.jpg right.jpg --max-ratio 0.7 --mutual --draw matches.png",
    )
    .action(run);
}
