// The photo index as it grows. VL_PHOTOS="1000,3000" picks other counts, and VL_CLICKHOUSE=1 puts it on two shards.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { tic } from "@vl/core";
import { scratchFolder } from "@vl/fixtures";
import type { Photo } from "@vl/jobs";
import { readImage } from "@vl/node";
import { openPhotoIndex } from "@vl/photo-index";
import { type Profiled, profileVl, runTimed } from "../command";
import { PhotoGenerator, texture } from "../generated-photos";
import { formatSeconds, mebibytes, median } from "../measure";
import type { Report } from "../report";
import { withShards } from "../shards";

const CALLS = 7;
const ONE_BY_ONE: number = Number(process.env.VL_ONE_BY_ONE ?? 1000);

type Medians = Record<"add" | "query" | "remove", Omit<Profiled, "output">>;

function mediansOf(runs: Profiled[]): Omit<Profiled, "output"> {
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    written: median(runs.map(({ written }) => written)),
    memory: Math.max(...runs.map(({ memory }) => memory)),
  };
}

async function timeCommands(location: string, folder: string): Promise<Medians> {
  const seeds = Array.from({ length: CALLS }, (_, seed) => seed);
  const photoOf = (seed: number): string => join(folder, `${seed}.jpg`);
  const snapshotOf = (seed: number): string => join(folder, `${seed}-snapshot.jpg`);
  for (const seed of seeds) {
    await texture(seed).toFile(photoOf(seed));
    await texture(seed).rotate(20).toFile(snapshotOf(seed));
  }
  const adds = seeds.map((seed) => profileVl("search", "add", location, photoOf(seed)));
  const queries = seeds.map((seed) => profileVl("search", "query", location, snapshotOf(seed), "--json"));
  const removals = seeds.map((seed) => profileVl("search", "remove", location, photoOf(seed)));
  for (const [seed, { output }] of queries.entries()) {
    const verified = JSON.parse(output).hits.filter((hit: { verified: boolean }) => hit.verified);
    assert.deepEqual(
      verified.map((hit: { id: string }) => hit.id),
      [photoOf(seed)],
    );
  }
  return { add: mediansOf(adds), query: mediansOf(queries), remove: mediansOf(removals) };
}

async function* newPhotos(first: number): AsyncGenerator<Photo> {
  for (let seed = first; seed < first + ONE_BY_ONE; seed++)
    yield { id: `${seed}`, image: await readImage(await texture(seed).jpeg().toBuffer()) };
}

async function timeOneByOne(report: Report, location: string, count: string): Promise<void> {
  const index = await openPhotoIndex(location);
  const sinceFirst = tic();
  for await (const photo of newPhotos(CALLS)) await index.add([photo]);
  const oneByOne = sinceFirst();
  const sinceAll = tic();
  await index.add(newPhotos(CALLS + ONE_BY_ONE));
  const atOnce = sinceAll();
  await index.close();
  report.figure(
    `Adding ${ONE_BY_ONE.toLocaleString("en-US")} more to ${count}`,
    `${formatSeconds(atOnce)} at once; ${(oneByOne / atOnce).toFixed(2)}× that with a call for each`,
  );
}

async function grow(report: Report, location: string, storage: string): Promise<void> {
  const folder = scratchFolder();
  const generator = new PhotoGenerator();
  let first: Medians | undefined;
  let photos = "";
  for (const count of (process.env.VL_PHOTOS ?? "1000,10000,100000").split(",").map(Number)) {
    photos = `${count.toLocaleString("en-US")} photos`;
    const sinceFill = tic();
    await generator.fill(location, count);
    const size = mebibytes(Number.parseInt(runTimed("du", "-sb", storage).output, 10));
    report.figure(`Growing to ${photos}`, `${formatSeconds(sinceFill())}; ${size} on disk`);
    const medians = await timeCommands(location, folder);
    first ??= medians;
    for (const name of ["add", "remove", "query"] as const) {
      const { seconds, written, memory } = medians[name];
      const writing = name === "query" ? "" : `; ${mebibytes(written)} written`;
      const ratio = (seconds / first[name].seconds).toFixed(2);
      report.figure(
        `\`vl search ${name}\` of one, at ${photos}`,
        `${formatSeconds(seconds)}, ${ratio}×; ${mebibytes(memory)} of memory${writing}`,
      );
    }
  }
  if (ONE_BY_ONE > 0) await timeOneByOne(report, location, photos);
  rmSync(folder, { recursive: true });
}

export async function run(report: Report): Promise<void> {
  if (process.env.VL_CLICKHOUSE) return withShards((location, folder) => grow(report, location, folder));
  const folder = scratchFolder();
  await grow(report, join(folder, "photos.db"), folder).finally(() => rmSync(folder, { recursive: true }));
}
