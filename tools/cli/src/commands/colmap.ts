import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join, relative, sep } from "node:path";
import { type Matrix, tic } from "@vl/core";
import { about, canonical, counted } from "@vl/node/internal";
import { Command } from "commander";
import { nextCommands } from "../colmap/commands";
import { gatherPhotos, type Photo, photosOf } from "../colmap/photos";
import { type FeatureFlags, featuresTask, matchesTask } from "../colmap/tasks";
import { reportFailure, warn } from "../failure";
import { integerFlag, numberFlag } from "../flags";
import { imagesIn } from "../io/inputs";
import { Outputs } from "../io/outputs";
import { duration, report } from "../report";
import { type SpreadFlags, spread, withSpreadFlags } from "../tasks/spread";

interface ColmapFlags extends FeatureFlags, SpreadFlags {
  output: string;
  maxRatio: number;
  neighbours?: number;
  json?: boolean;
}

interface DescribedPhoto extends Photo {
  descriptors: Matrix<Uint8Array>;
}

// COLMAP verifies no pair with fewer.
const LEAST_MATCHES = 15;

async function describePhotos(
  photos: Photo[],
  flags: ColmapFlags,
  outputs: Outputs,
): Promise<DescribedPhoto[]> {
  const described: DescribedPhoto[] = [];
  const byPath = new Map(photos.map((photo) => [photo.path, photo]));
  await spread(
    featuresTask,
    [...byPath.keys()],
    flags,
    { ...flags, label: "Features" },
    async (path, result) => {
      const features = await about(path, result).catch(reportFailure);
      if (!features) return;
      const photo = byPath.get(path) as Photo;
      const file = join(flags.output, "features", `${photo.name}.txt`);
      await about(`cannot write ${file}`, () => mkdir(dirname(file), { recursive: true }));
      await outputs.write([{ path: file, contents: features.text }]);
      const data = new Uint8Array(new SharedArrayBuffer(features.descriptors.data.length));
      data.set(features.descriptors.data);
      described.push({ ...photo, descriptors: { ...features.descriptors, data } });
    },
  );
  return described;
}

async function matchPhotos(
  photos: DescribedPhoto[],
  flags: ColmapFlags,
): Promise<{ names: string[]; rows: Uint32Array }[]> {
  const { maxRatio, neighbours = Infinity } = flags;
  const pairs = photos.flatMap((_, second) =>
    Array.from({ length: Math.min(second, neighbours) }, (_, back) => [second - 1 - back, second]),
  );
  const matches: { names: string[]; rows: Uint32Array }[] = [];
  const settings = { descriptors: photos.map(({ descriptors }) => descriptors), maxRatio };
  await spread(matchesTask, pairs, settings, { ...flags, label: "Matches" }, async (pair, result) => {
    const rows = await result();
    if (rows.length >= 2 * LEAST_MATCHES)
      matches.push({ names: pair.map((index) => photos[index].name), rows });
  });
  return matches;
}

function* matchesText(matches: { names: string[]; rows: Uint32Array }[]): Generator<string> {
  for (const { names, rows } of matches)
    yield `${names.join(" ")}\n${rows.join(" ").replace(/(\d+ \d+) ?/g, "$1\n")}\n`;
}

async function run(folder: string, flags: ColmapFlags): Promise<void> {
  const out = flags.output;
  const toc = tic();
  const links = join(canonical(out), "images") + sep;
  const found = (await about(folder, () => imagesIn(folder))).filter(
    (path) => canonical(folder) + sep === links || !(canonical(dirname(path)) + sep).startsWith(links),
  );
  const { photos, needFolder } = await photosOf(folder, found);
  if (photos.length < 2) throw new Error(`${folder}: a reconstruction needs at least two photos`);
  await about(`cannot write ${out}`, () => mkdir(join(out, "sparse"), { recursive: true }));
  if (existsSync(join(out, "database.db")))
    warn(
      `${join(out, "database.db")} exists, and COLMAP would keep what is in it; remove it to start afresh`,
    );
  const outputs = new Outputs(found, {});
  const described = await describePhotos(photos, flags, outputs);
  const images = needFolder ? join(out, "images") : folder;
  if (needFolder) await gatherPhotos(images, described, outputs);
  const converted = described.filter(({ isConverted }) => isConverted);
  if (converted.length > 0)
    warn(
      `COLMAP may not read ${counted(converted.length, "photo")}, such as ${converted[0].path}, so ${images} has 8-bit PNG copies`,
    );
  if (described.some(({ path }) => /\s/.test(relative(folder, path))))
    warn(`COLMAP cannot match photos with spaces in their names, so ${images} links to them with _ instead`);
  const matches = await matchPhotos(described, flags);
  await outputs.write([
    { path: join(out, "matches.txt"), contents: matchesText(matches) },
    { path: join(out, "images.txt"), contents: described.map(({ name }) => `${name}\n`) },
  ]);
  const commands = nextCommands(images, out);
  const features = described.reduce((sum, { descriptors }) => sum + descriptors.rows, 0);
  await report(
    flags.json,
    {
      images: described.map(({ path, name, descriptors }) => ({
        file: path,
        name,
        features: descriptors.rows,
      })),
      pairs: matches.map(({ names, rows }) => ({ names, matches: rows.length / 2 })),
      commands,
    },
    `${folder}: ${counted(features, "feature")} in ${counted(described.length, "photo")}, and matches for ${counted(matches.length, "pair")}, in ${duration(toc())}. Run next:`,
    ...commands,
  );
}

export function colmapCommand(): Command {
  return withSpreadFlags(new Command("colmap"))
    .summary("write features and matches for COLMAP")
    .description(
      "Writes SIFT features and matches for a folder of photos in COLMAP's import formats, and prints the commands that build a 3-D model from them.",
    )
    .argument("<folder>", "the photos")
    .requiredOption("-o, --output <folder>", "where to write")
    .option("--max-features <count>", "the most features of each photo", integerFlag(1), 12000)
    .option("--max-side <pixels>", "find them on copies reduced to this size", integerFlag(32), 3200)
    .option("--first-octave <index>", "-1 doubles the image first", integerFlag(-1, 4), -1)
    .option("--peak-thresh <contrast>", "the least contrast of a keypoint", numberFlag(0), 1.7)
    .option(
      "--max-ratio <ratio>",
      "the largest ratio of the nearest distance to the second nearest",
      numberFlag(0.01),
      0.8,
    )
    .option(
      "--neighbours <count>",
      "match each photo only with this many before it, as for video (default: all)",
      integerFlag(1),
    )
    .option("--json", "print the full result")
    .addHelpText("after", "\nExample:\n  vl colmap photos -o scene")
    .action(run);
}
