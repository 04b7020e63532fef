// Trains the vocabulary, gives words to the photos that lack them, and deletes what no longer counts.

import type { HikmeansModel } from "@vl/hikmeans";
import type { PhotoFeatures } from "@vl/jobs";
import { countFeatures } from "@vl/jobs/internal";
import { inBatches, partOf, type Work } from "../store/store";
import { PHOTOS_PER_READ, trainOn, wordSpaceOf, wordsOf } from "../words/vocabulary";
import { countIn } from "../words/weights";
import { type Generation, newId, publish } from "./generation";
import { featuresOf, type PhotoRow, photosWhere, totalsOf } from "./photos";
import { insertEntries, type Worded } from "./postings";
import { onEach, type Shard } from "./shard";

type Located = PhotoRow & { shard: Shard };

const PHOTOS_PER_INSERT = 256;
// Deleting rewrites a shard's tables, so it waits until this share of the photos there no longer count.
const LEAST_DEAD_SHARE = 0.1;
const NUMBERS_PER_DELETE = 5000;

async function listAll(shards: Shard[], conditionOn: (shard: Shard) => string): Promise<Located[]> {
  const lists = await onEach(shards, async (shard) =>
    (await photosWhere(shard, conditionOn(shard))).map((photo) => ({ ...photo, shard })),
  );
  return lists.flat();
}

function numbersOn(shard: Shard, photos: Located[]): bigint[] {
  return photos.filter((photo) => photo.shard === shard).map(({ photo }) => photo);
}

/** Leaves out photos whose features have been deleted meanwhile. */
async function withFeatures(
  shards: Shard[],
  photos: Located[],
): Promise<(Located & { features: PhotoFeatures })[]> {
  const read = await onEach(shards, (shard) => featuresOf(shard, numbersOn(shard, photos)));
  return photos.flatMap((photo) => {
    const features = read[shards.indexOf(photo.shard)].get(photo.photo);
    return features ? [{ ...photo, features }] : [];
  });
}

async function withWords(
  shards: Shard[],
  photos: Located[],
  vocabulary: HikmeansModel,
  { runner, onShare }: Work,
): Promise<(Located & Worded)[]> {
  const worded: (Located & Worded)[] = [];
  for (const batch of inBatches(photos, PHOTOS_PER_READ)) {
    const described = await withFeatures(shards, batch);
    const words = await wordsOf(
      vocabulary,
      described.map(({ features }) => features),
      runner,
      photos.length,
    );
    worded.push(...described.map(({ features, ...photo }, at) => ({ ...photo, words: words[at] })));
    onShare(worded.length / photos.length);
  }
  return worded;
}

async function insertAll(
  shards: Shard[],
  generation: Generation,
  photos: (Located & Worded)[],
): Promise<void> {
  for (const batch of inBatches(photos, PHOTOS_PER_INSERT))
    await onEach(shards, (shard) =>
      insertEntries(
        shard,
        generation,
        batch.filter((photo) => photo.shard === shard),
      ),
    );
}

/** Builds the generation with this number and offers it. The index is still small, so its words fit in memory. */
export async function retrain(shards: Shard[], number: number, work: Work): Promise<void> {
  const photos = (await listAll(shards, () => "1")).sort((a, b) => (a.key < b.key ? -1 : 1));
  const read = async (some: Located[]): Promise<PhotoFeatures[]> =>
    (await withFeatures(shards, some)).map(({ features }) => features);
  const vocabulary = await trainOn(photos, read, partOf(work, 0, 0.5));
  if (!vocabulary) return;
  const worded = await withWords(shards, photos, vocabulary, partOf(work, 0.5, 0.9));
  const frequencies = { photos: 0, counts: new Uint32Array(wordSpaceOf(vocabulary)) };
  for (const { words } of worded) countIn(frequencies, words);
  const generation = { id: newId(number), vocabulary, frequencies, features: countFeatures(photos) };
  await insertAll(shards, generation, worded);
  await publish(shards[0], generation);
}

export async function catchUp(shards: Shard[], generation: Generation, work: Work): Promise<void> {
  const lacksEntry = (shard: Shard): string =>
    `photo NOT IN (SELECT photo FROM ${shard.table("entries")} WHERE generation = ${generation.id})`;
  for (const batch of inBatches(await listAll(shards, lacksEntry), PHOTOS_PER_INSERT))
    await insertAll(
      shards,
      generation,
      await withWords(shards, batch, generation.vocabulary, partOf(work, 1, 1)),
    );
}

async function deleteWhere(shard: Shard, table: string, column: string, numbers: bigint[]): Promise<void> {
  for (const batch of inBatches(numbers, NUMBERS_PER_DELETE))
    await shard.command(`ALTER TABLE ${shard.table(table)} DELETE WHERE ${column} IN (${batch})`);
}

/** Deletes what later versions and removals have replaced. An attempt that may yet finish has the latest version. */
export async function purge(shard: Shard): Promise<void> {
  const latest = `SELECT key, max(version) AS latest FROM ${shard.table("photos")} GROUP BY key`;
  const live = `SELECT photo FROM ${shard.table("photos")} FINAL`;
  const stored = `SELECT photo, key, version FROM ${shard.table("features")} WHERE photo NOT IN (${live})`;
  const dead = await shard.select(
    { photo: "UInt64" },
    `FROM (${stored}) AS stored ALL INNER JOIN (${latest}) AS newest USING key WHERE version < latest`,
  );
  if (dead.length === 0 || dead.length < LEAST_DEAD_SHARE * (await totalsOf(shard)).photos) return;
  const photos = dead.map(({ photo }) => photo);
  const entries: bigint[] = [];
  for (const batch of inBatches(photos, NUMBERS_PER_DELETE))
    for (const { entry } of await shard.select(
      { entry: "UInt64" },
      `FROM ${shard.table("entries")} WHERE photo IN (${batch})`,
    ))
      entries.push(entry);
  await deleteWhere(shard, "postings", "entry", entries);
  await deleteWhere(shard, "entries", "photo", photos);
  await deleteWhere(shard, "features", "photo", photos);
}
