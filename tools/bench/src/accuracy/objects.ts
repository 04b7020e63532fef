import { rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { runVl } from "../command";
import { percent } from "../data";
import { formatSeconds } from "../measure";
import type { Report } from "../report";

const FLOORS = { cars: 0.96, faces: 0.97 };

export async function run(report: Report, data: string): Promise<void> {
  const folder = scratchFolder();
  const model = join(folder, "detector.vlm");
  for (const [name, floor] of Object.entries(FLOORS)) {
    const training = runVl("detect", "train", join(data, name, "train.csv"), "-o", model, "--json");
    const { output } = runVl("detect", "evaluate", model, join(data, name, "test.csv"), "--json");
    const { averagePrecision, precision, recall } = JSON.parse(output);
    report.figure(
      `${name}: average precision (floor ${floor})`,
      `${averagePrecision.toFixed(3)}${averagePrecision < floor ? " **missed**" : ""}`,
    );
    report.figure(
      `${name}: precision and recall at threshold 0`,
      `${percent(precision)}, ${percent(recall)}`,
    );
    report.figure(
      `${name}: \`vl detect train\` on ${JSON.parse(training.output).boxes} boxes`,
      formatSeconds(training.seconds),
    );
  }
  rmSync(folder, { recursive: true });
}
