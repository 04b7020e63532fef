import { rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import type { Evaluation, TrainedDetector } from "@vl/jobs";
import { runVl } from "../command";
import { percent } from "../data";
import { formatSeconds } from "../measure";
import type { Report } from "../report";

const FLOORS = { cars: 0.96, faces: 0.97, raccoons: 0 };
const F1_FLOOR = 0.8;

function f1Of({ precision, recall }: { precision: number; recall: number }): number {
  return (2 * precision * recall) / (precision + recall);
}

function againstFloor(value: number, floor: number): string {
  return `${value.toFixed(3)}${floor > 0 ? ` (floor ${floor})` : ""}${value < floor ? " **missed**" : ""}`;
}

export async function run(report: Report, data: string): Promise<void> {
  const folder = scratchFolder();
  const model = join(folder, "detector.vlm");
  for (const [name, floor] of Object.entries(FLOORS)) {
    const training = runVl("detect", "train", join(data, name, "train.csv"), "-o", model, "--json");
    const { boxes, heldOut }: Required<TrainedDetector> = JSON.parse(training.output);
    const test: Evaluation = JSON.parse(
      runVl("detect", "evaluate", model, join(data, name, "test.csv"), "--json").output,
    );
    const bestF1 = Math.max(...test.curve.map(f1Of));
    report.figure(`${name}: average precision`, againstFloor(test.averagePrecision, floor));
    report.figure(
      `${name}: precision and recall at threshold 0`,
      `${percent(test.precision)}, ${percent(test.recall)}`,
    );
    report.figure(
      `${name}: F1 there, as a share of the best threshold's`,
      againstFloor(f1Of(test) / bestF1, F1_FLOOR),
    );
    report.figure(
      `${name}: held-out precision, recall and average precision`,
      `${percent(heldOut.precision)}, ${percent(heldOut.recall)}, ${heldOut.averagePrecision.toFixed(3)}`,
    );
    report.figure(`${name}: \`vl detect train\` on ${boxes} boxes`, formatSeconds(training.seconds));
  }
  rmSync(folder, { recursive: true });
}
