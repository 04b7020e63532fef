// `vl search` on many generated photos. VL_PHOTOS="100,300" picks other counts.
import assert from "node:assert/strict";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { noiseImage, scratchFolder } from "@vl/fixtures";
import sharp, { type Sharp } from "sharp";
import { runVl } from "../command";
import { formatSeconds, mebibytes, median } from "../measure";
import type { Report } from "../report";

const QUERIES = 20;

/** Smooth noise, which has as many features as a busy photo. */
function texture(seed: number): Sharp {
  const { data, width, height } = noiseImage(96, 72, seed);
  return sharp(data, { raw: { width, height, channels: 1 } }).resize(640);
}

export async function run(report: Report): Promise<void> {
  const [folder, others] = [scratchFolder(), scratchFolder()];
  const snapshots = Array.from({ length: QUERIES }, (_, seed) => join(others, `${seed}.jpg`));
  for (const [seed, path] of snapshots.entries()) await texture(seed).rotate(20).toFile(path);
  let made = 0;
  for (const count of (process.env.VL_PHOTOS ?? "1000,10000").split(",").map(Number)) {
    for (; made < count; made++) await texture(made).toFile(join(folder, `${made}.jpg`));
    const [index, photos] = [join(others, `${count}.db`), `${count.toLocaleString("en-US")} photos`];
    const added = runVl("search", "add", index, folder);
    const exported = JSON.parse(
      runVl("search", "export", index, "-o", join(others, "all.vlm"), "--json").output,
    );
    report.figure(
      `\`vl search add\`, ${photos}`,
      `${formatSeconds(added.seconds)}; an index of ${mebibytes(statSync(index).size)}, and an export of ${mebibytes(exported.bytes)}`,
    );
    const ask = (paths: string[]): number => {
      const { output, seconds } = runVl("search", "query", index, ...paths, "--threads", "1", "--json");
      for (const [seed, line] of output.trim().split("\n").entries()) {
        const [best] = JSON.parse(line).hits;
        assert(best.verified && best.id === join(folder, `${seed}.jpg`));
      }
      return seconds;
    };
    const one = median([1, 2, 3].map(() => ask(snapshots.slice(0, 1))));
    report.figure(
      `\`vl search query\`, ${photos}`,
      `${formatSeconds(one)} for one, from the command's start; ${formatSeconds((ask(snapshots) - one) / (QUERIES - 1))} for each further one`,
    );
    const grouped = runVl("search", "groups", index, "--json");
    report.figure(
      `\`vl search groups\`, ${photos}`,
      `${formatSeconds(grouped.seconds)}; ${JSON.parse(grouped.output).groups.length} false groups`,
    );
  }
  for (const each of [folder, others]) rmSync(each, { recursive: true });
}
