import { basename, join } from "node:path";
import type { Image } from "@vl/core";
import { resize } from "@vl/core/image";
import { readPicture } from "@vl/fixtures";
import { transformPoints, warpImage } from "@vl/geometry";
import { type Alignment, alignImages } from "@vl/jobs";
import { filesIn, mean, numberRows } from "../data";
import { formatSeconds, median, timeOnce } from "../measure";
import type { Report } from "../report";
import { transferError } from "./fits";

const GRID = 40;
const UNRELATED_PAIRS = 30;

/** The mean error over the area that the images share. */
function errorOver(moving: Image, fixed: Image, truth: number[][], found: Alignment | null): number {
  const points = Array.from({ length: GRID * GRID }, (_, at) => [
    ((at % GRID) * moving.width) / GRID,
    (Math.floor(at / GRID) * moving.height) / GRID,
  ]);
  const { data } = transformPoints(truth, points);
  const shared = points
    .map((point, at) => [...point, data[2 * at], data[2 * at + 1]])
    .filter(([, , x, y]) => x >= 0 && y >= 0 && x < fixed.width && y < fixed.height);
  return found ? mean(shared.map((match) => transferError(found.matrix.data, match))) : Infinity;
}

async function reportSensors(report: Report, data: string): Promise<void> {
  const errors = new Map<string, number>();
  for (const path of filesIn(join(data, "sensors"), ".csv")) {
    const moving = await readPicture(path.replace(/\.csv$/, "-1.jpg"));
    const fixed = await readPicture(path.replace(/\.csv$/, "-2.jpg"));
    const found = alignImages(moving, fixed);
    const landmarks = numberRows(path);
    errors.set(
      basename(path, ".csv"),
      found ? median(landmarks.map((row) => transferError(found.matrix.data, row))) : Infinity,
    );
  }
  const namesWhere = (test: (error: number) => boolean): string[] =>
    [...errors].filter(([, error]) => test(error)).map(([name]) => name);
  report.figure(
    "sensors: pairs with a median landmark error under 5 px",
    `${namesWhere((error) => error < 5).length} of ${errors.size}`,
  );
  report.figure(
    "sensors: alignments more than 15 px off",
    namesWhere((error) => error > 15 && error < Infinity).join(", ") || "none",
  );
  report.figure("sensors: refused", namesWhere((error) => error === Infinity).join(", ") || "none");
}

export async function run(report: Report, data: string): Promise<void> {
  for (const scene of filesIn(join(data, "oxford"), "")) {
    const first = await readPicture(join(scene, "1.png"));
    const errors: string[] = [];
    for (const view of [2, 3, 4, 5, 6]) {
      const other = await readPicture(join(scene, `${view}.png`));
      errors.push(
        errorOver(first, other, numberRows(join(scene, `1to${view}.csv`)), alignImages(first, other)).toFixed(
          2,
        ),
      );
    }
    report.figure(`oxford ${basename(scene)}, views 2 to 6: mean error in pixels`, errors.join(", "));
  }
  const medians: string[] = [];
  for (const path of filesIn(join(data, "evd"), ".csv")) {
    const found = alignImages(
      await readPicture(path.replace(/\.csv$/, "-1.jpg")),
      await readPicture(path.replace(/\.csv$/, "-2.jpg")),
    );
    const error =
      found &&
      median(
        numberRows(path)
          .filter((row) => row[4])
          .map((row) => transferError(found.matrix.data, row)),
      );
    medians.push(`${basename(path, ".csv")} ${error?.toFixed(1) ?? "none"}`);
  }
  report.figure("evd: median error in pixels", medians.join(", "));

  await reportSensors(report, data);

  const large = resize(await readPicture(filesIn(join(data, "sceaux"), ".jpg")[0]), {
    width: 4000,
    height: 3000,
  });
  const truth = [
    [0.85, 0.2, 100],
    [-0.15, 0.9, 400],
    [2e-5, -1e-5, 1],
  ];
  const warped = warpImage(large, truth, { width: 4000, height: 3000 });
  const { result, seconds } = await timeOnce(() => alignImages(large, warped));
  report.figure(
    "A photo enlarged to 12 megapixels, against a warp of it",
    `${errorOver(large, warped, truth, result).toFixed(3)} px, in ${formatSeconds(seconds)}`,
  );

  const covers = filesIn(join(data, "dvd", "covers"), ".jpg");
  const photos = filesIn(join(data, "dvd", "canon"), ".jpg");
  const wrong: string[] = [];
  for (let index = 0; index < UNRELATED_PAIRS; index++)
    if (alignImages(await readPicture(photos[index]), await readPicture(covers[index + UNRELATED_PAIRS])))
      wrong.push(basename(photos[index]));
  report.figure(
    `Models for ${UNRELATED_PAIRS} photos of a DVD against another's cover`,
    wrong.join(", ") || "none",
  );
}
