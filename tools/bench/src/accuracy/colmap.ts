import { rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { runColmap, runTimed, runVl } from "../command";
import type { Report } from "../report";

export async function run(report: Report, data: string): Promise<void> {
  const photos = join(data, "sceaux");
  const out = scratchFolder();
  const ours = runVl("colmap", photos, "-o", out, "--json");
  const [importing, verifying] = JSON.parse(ours.output).commands.map((line: string) =>
    runTimed("sh", "-c", line),
  );
  const database_path = join(out, "own.db");
  const theirs = [
    runColmap("feature_extractor", { database_path, image_path: photos, "SiftExtraction.use_gpu": 0 }),
    runColmap("exhaustive_matcher", { database_path, "SiftMatching.use_gpu": 0 }),
  ].reduce((sum, { processorSeconds }) => sum + processorSeconds, 0);
  const peer = "COLMAP's extractor and matcher";
  report.row(
    { work: "`vl colmap` on sceaux, processor time", peer, floor: 3 },
    ours.processorSeconds,
    theirs,
  );
  report.row(
    { work: "The same, and COLMAP's import and check of the matches", peer },
    ours.processorSeconds + importing.processorSeconds + verifying.processorSeconds,
    theirs,
  );
  const analysis = runColmap("model_analyzer", { path: join(out, "sparse/0") }).output;
  const figure = (name: string): number => Number(new RegExp(`^${name}: ([\\d.]+)`, "m").exec(analysis)?.[1]);
  report.figure(
    "sceaux through COLMAP's mapper",
    `${figure("Registered images")} photos placed, ${figure("Points")} points, ${figure("Mean reprojection error").toFixed(2)} px`,
  );
  rmSync(out, { recursive: true });
}
