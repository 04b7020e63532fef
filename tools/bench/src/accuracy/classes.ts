// `vl classify` on each set in classes/. VL_SETS="objects,rubbish" takes only those.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { profileVl, runVl } from "../command";
import { percent } from "../data";
import { formatSeconds, mebibytes } from "../measure";
import type { Report } from "../report";

const FLOORS: Record<string, number> = { scenes: 84, objects: 74, rubbish: 84 };

export async function run(report: Report, data: string): Promise<void> {
  const folder = scratchFolder();
  const model = join(folder, "model.vlm");
  for (const set of process.env.VL_SETS?.split(",") ?? Object.keys(FLOORS)) {
    const training = profileVl(
      "classify",
      "train",
      join(data, "classes", set, "train"),
      "-o",
      model,
      "--json",
    );
    const trained = JSON.parse(training.output);
    const tested = JSON.parse(
      runVl("classify", "evaluate", model, join(data, "classes", set, "test"), "--json").output,
    );
    report.figure(
      `${set}: accuracy (floor ${FLOORS[set]} %)`,
      `${percent(tested.accuracy)}; mean probability ${percent(tested.meanProbability)}; cross-validated ${percent(trained.accuracy)}`,
    );
    report.figure(
      `${set}: training on ${trained.photos} photos in ${trained.labels.length} classes`,
      `${formatSeconds(training.seconds)}; ${mebibytes(training.memory)}`,
    );
  }
  rmSync(folder, { recursive: true });
}
