// The first call of a new process, and the start of the command.
import { execFileSync } from "node:child_process";
import { toGray } from "@vl/core";
import { openCvDataPath, type Picture, photo, photoPath, readPicture, tileImage } from "@vl/fixtures";
import { warpImage } from "@vl/geometry";
import { VL } from "../command";
import { secondsInFreshProcesses } from "../fresh-process";
import { formatSeconds, median, secondsInTurns } from "../measure";
import type { Report } from "../report";

const CALLS = 8;
const MSER_SIZES = "minPixels: 60, maxPixels: 14400,";
const TILT = [
  [0.9, 0.12, 20],
  [-0.1, 0.95, 70],
  [0.00004, 0, 1],
];

function timesAsLong(seconds: number, against: number, most?: number): string {
  const ratio = seconds / against;
  const verdict = most === undefined ? "" : ` (at most ${most}×${ratio > most ? ", **missed**" : ""})`;
  return `${formatSeconds(seconds)} against ${formatSeconds(against)}: ${ratio.toFixed(2)}×${verdict}`;
}

function firstCalls(report: Report, plant: Picture): void {
  const images = [plant, warpImage(plant, TILT, { width: plant.width, height: plant.height })];
  const calls = { sift: "sift", mser: "mser", hog: "hog", alignImages: "jobs" };
  for (const [name, library] of Object.entries(calls)) {
    const call = name === "alignImages" ? "library.alignImages(...images)" : `library.${name}(images[0])`;
    const [[first, ...later]] = secondsInFreshProcesses([{ library, call, images, count: CALLS }]);
    report.figure(`The first \`${name}\`, against later calls`, timesAsLong(first, median(later.slice(2))));
  }
}

function earlyCalls(report: Report, wall: Picture): void {
  const call = 'library.dsift(images[0], { window: "flat", step: 4, binSize: 8 })';
  const [seconds] = secondsInFreshProcesses([{ library: "dsift", call, images: [wall], count: 60 }]);
  const early = seconds.slice(1, 10).reduce((sum, each) => sum + each) / 9;
  report.figure(
    "`dsift` of graf1: calls 2 to 10, against later calls",
    timesAsLong(early, median(seconds.slice(30)), 1.3),
  );
}

function firstOnTwoThreads(report: Report, large: Picture): void {
  for (const [name, options] of Object.entries({ sift: "", mser: MSER_SIZES })) {
    const common = { library: name, images: [large], count: 1 };
    const [[shared], [alone]] = secondsInFreshProcesses([
      { ...common, call: `library.${name}Async(images[0], { ${options} threads: 2 })` },
      { ...common, call: `library.${name}(images[0], { ${options} })` },
    ]);
    report.row(
      { work: `The first \`${name}Async\`, 12 megapixels`, peer: `the first \`${name}\``, floor: 1.35 },
      shared,
      alone,
    );
  }
}

/** A worker has one polarity, so two can at best take as long as their start and the slower polarity. */
function bestOnTwoThreads(report: Report, large: Picture): void {
  const common = { library: "mser", images: [large], count: 1 };
  const [[both], [bright], [start]] = secondsInFreshProcesses([
    { ...common, call: `library.mser(images[0], { ${MSER_SIZES} })` },
    { ...common, call: `library.mser(images[0], { ${MSER_SIZES} polarity: "bright" })` },
    {
      ...common,
      call: "library.mserAsync({ data: new Uint8Array(4), width: 2, height: 2 }, { threads: 2 })",
    },
  ]);
  const best = both / (start + bright);
  report.figure(
    "The most that the first `mserAsync` could gain",
    `About ${best.toFixed(2)}×: ${formatSeconds(start)} to start and ${formatSeconds(bright)} for one polarity, against ${formatSeconds(both)}`,
  );
}

async function commandStart(report: Report): Promise<void> {
  // Reading extra certificates would add the same long wait to each side.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const node =
    (...words: string[]) =>
    (): unknown =>
      execFileSync(process.execPath, words, { env });
  const [bare, version, hog] = await secondsInTurns([
    node("-e", "0"),
    node(VL, "--version"),
    node(VL, "hog", photoPath("camera.png")),
  ]);
  report.figure("`vl --version`, against `node -e 0`", timesAsLong(version, bare, 1.6));
  report.figure("`vl hog camera.png`, against `node -e 0`", timesAsLong(hog, bare, 2.7));
}

/** What the machine charges any first call: the system maps each page of memory when it is first written. */
function freshMemory(report: Report): void {
  const bytes = new Uint8Array(2 ** 26);
  const secondsToFill = (): number => {
    const start = performance.now();
    bytes.fill(1);
    return (performance.now() - start) / 1000;
  };
  const fresh = secondsToFill();
  report.figure(
    "Filling 64 MiB of fresh memory, against filling it again",
    timesAsLong(fresh, secondsToFill()),
  );
}

export async function run(report: Report): Promise<void> {
  freshMemory(report);
  firstCalls(report, await readPicture(openCvDataPath("aloeL.jpg")));
  earlyCalls(report, toGray(await readPicture(openCvDataPath("graf1.png"))));
  const large = toGray(tileImage(await photo("coffee.png"), 4000, 3000));
  firstOnTwoThreads(report, large);
  bestOnTwoThreads(report, large);
  await commandStart(report);
}
