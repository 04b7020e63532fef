import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { resize } from "@vl/core/image";
import { figureScene, openCvDataPath, PHOTO_NAMES, photo, photoPath, tileImage } from "@vl/fixtures";
import {
  alignImages,
  alignImagesAsync,
  hogDetect,
  hogDetectAsync,
  photoCollection,
  photoCollectionAsync,
  searchPhotos,
  searchPhotosAsync,
  trainDetector,
  trainDetectorAsync,
} from "@vl/jobs";
import { readImage } from "@vl/node";
import { buildSync } from "esbuild";
import sharp from "sharp";
import { launchBrowser } from "../../../fixtures/src/browser";
import type { PageFigures } from "../page";
import type { Report } from "../report";
import { measureResponsiveness, type Responsiveness } from "../responsiveness";
import { raceThreads } from "../threads";

type Files = Record<"first" | "second" | "other" | "large", Buffer>;

const PEER = "ours, synchronous";
const FRAME = { width: 640, height: 480 };

function jpegOf(path: string, width = 1632, height = 1224): Promise<Buffer> {
  return sharp(path).resize(width, height).jpeg({ quality: 90 }).toBuffer();
}

async function inChromium(files: Files): Promise<PageFigures> {
  const entry = fileURLToPath(new URL("../page.ts", import.meta.url));
  const [script] = buildSync({
    entryPoints: [entry],
    bundle: true,
    globalName: "bench",
    write: false,
  }).outputFiles;
  const server = createServer(({ url = "" }, response) => {
    const file = files[url.slice(1) as keyof Files];
    response.writeHead(200, { "content-type": file ? "image/jpeg" : "text/html" }).end(file);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await page.addScriptTag({ content: script.text });
    // A new browser is busy with itself for a while.
    await page.waitForTimeout(3000);
    return await page.evaluate<PageFigures>("bench.measurePage()");
  } finally {
    await browser.close();
    server.close();
  }
}

async function reportResponsiveness(report: Report): Promise<void> {
  const files: Files = {
    first: await jpegOf(openCvDataPath("graf1.png")),
    second: await jpegOf(openCvDataPath("graf3.png")),
    other: await jpegOf(photoPath("coffee.png")),
    large: await jpegOf(photoPath("coffee.png"), 5184, 3456),
  };
  const inNode = await measureResponsiveness(
    await readImage(files.first),
    await readImage(files.second),
    await readImage(files.other),
  );
  const { jobs, reading } = await inChromium(files);
  const words = ({ longestBlock, abortDelay }: Responsiveness): string =>
    `${longestBlock.toFixed(0)} and ${abortDelay.toFixed(0)} ms`;
  for (const [index, { name }] of inNode.entries())
    report.figure(
      `${name}: longest block, and time to abort`,
      `Node ${words(inNode[index])}; Chromium ${words(jobs[index])}`,
    );
  report.figure(
    "readImage of 18 megapixels at a maxSide of 1,600, in Chromium: longest block",
    `${reading.file.toFixed(0)} ms from a file; ${reading.img.toFixed(0)} ms from an img`,
  );
}

export async function run(report: Report): Promise<void> {
  const pictures = await Promise.all(PHOTO_NAMES.map(photo));
  const photos = Array.from({ length: 36 }, (_, at) => ({
    id: `${at}`,
    image: tileImage(pictures[at % pictures.length], 800, 600, 17 * at, 11 * at),
  }));
  const coffee = await photo("coffee.png");
  const scenes = Array.from({ length: 40 }, (_, seed) => figureScene(coffee, seed));
  const two = { threads: 2 };
  await raceThreads(
    report,
    { work: "photoCollectionAsync, 36 photos, two threads", floor: 1.5 },
    () => photoCollection(photos),
    () => photoCollectionAsync(photos, two),
  );
  await raceThreads(
    report,
    { work: "trainDetectorAsync, 40 photos, two threads" },
    () => trainDetector(scenes),
    () => trainDetectorAsync(scenes, two),
  );
  const unrelated = [photos[0].image, photos[3].image] as const;
  await raceThreads(
    report,
    { work: "alignImagesAsync, refusing, two threads" },
    () => alignImages(...unrelated),
    () => alignImagesAsync(...unrelated, two),
  );

  const frame = resize(coffee, FRAME);
  const collection = photoCollection(photos);
  const { detector } = trainDetector(scenes);
  const loop = { peer: PEER, floor: 0.91, check: assert.deepEqual };
  await report.race({
    ...loop,
    work: "searchPhotosAsync, a frame of 640 × 480",
    ours: () => searchPhotosAsync(collection, frame, { thorough: false }),
    theirs: () => searchPhotos(collection, frame, { thorough: false }),
  });
  for (const threads of [1, 2])
    await report.race({
      ...loop,
      work: `hogDetectAsync, the same, ${threads === 1 ? "one thread" : "two threads"}`,
      ours: () => hogDetectAsync(frame, detector, { threads }),
      theirs: () => hogDetect(frame, detector),
    });
  await reportResponsiveness(report);
}
