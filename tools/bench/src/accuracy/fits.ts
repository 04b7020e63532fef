import { join } from "node:path";
import { fitFundamental, fitHomography } from "@vl/geometry";
import { filesIn, matrixOf, mean, numberRows, percent } from "../data";
import { pythonPeer } from "../python";
import type { Report } from "../report";

type Cells = ArrayLike<number> | null | undefined;

const RUNS = 50;

export function transferError(m: ArrayLike<number>, [x, y, u, v]: number[]): number {
  const w = m[6] * x + m[7] * y + m[8];
  return Math.hypot((m[0] * x + m[1] * y + m[2]) / w - u, (m[3] * x + m[4] * y + m[5]) / w - v);
}

function sampsonDistance(m: ArrayLike<number>, [x, y, u, v]: number[]): number {
  const a = m[0] * x + m[0 + 1] * y + m[0 + 2];
  const b = m[3] * x + m[3 + 1] * y + m[3 + 2];
  const c = m[6] * x + m[6 + 1] * y + m[6 + 2];
  return (
    Math.abs(a * u + b * v + c) / Math.hypot(a, b, m[0] * u + m[3] * v + m[6], m[1] * u + m[4] * v + m[7])
  );
}

export async function run(report: Report, data: string): Promise<void> {
  for (const name of ["matches/homogr", "evd", "matches/adelaide"]) {
    const isFundamental = name.endsWith("adelaide");
    const [fit, errorOf, limit] = isFundamental
      ? [fitFundamental, sampsonDistance, 1]
      : [fitHomography, transferError, 5];
    const sets = filesIn(join(data, name), ".csv").map(numberRows);
    const given = sets.map((rows) => (name.endsWith("homogr") ? rows.filter((row) => !row[4]) : rows));
    const sides = given.map((rows) => [matrixOf(rows), matrixOf(rows, 2)]);
    const shareRight = (models: Cells[]): string =>
      percent(
        mean(
          models.map((model, at) =>
            Number(
              !!model &&
                mean(sets[Math.floor(at / RUNS)].filter((row) => row[4]).map((row) => errorOf(model, row))) <
                  limit,
            ),
          ),
        ),
      );
    await report.race({
      work: `${name}: ${sets.length} sets, ${RUNS} times`,
      peer: "OpenCV's USAC_ACCURATE",
      ours: () =>
        sides.flatMap(([from, to]) =>
          Array.from({ length: RUNS }, (_, seed) => fit(from, to, { seed })?.matrix.data),
        ),
      theirs: await pythonPeer<Cells[]>(
        "usac",
        sides.map(([from]) => from),
        isFundamental,
        RUNS,
      ),
      check: async (ours, theirs) =>
        report.figure(
          `${name}: runs with a mean error under ${limit} px`,
          `${shareRight(ours)}; OpenCV ${shareRight(await theirs())}`,
        ),
      floor: 1,
    });
  }
}
