// Builds a new generation, while the current one answers.
import { randomInt } from "node:crypto";
import type { HikmeansModel } from "@vl/hikmeans";
import type { PhotoFeatures } from "@vl/jobs";
import { inBatches, partOf, type Work } from "../store/store";
import { trainOn, wordSpaceOf } from "../words/vocabulary";
import { countIn } from "../words/weights";
import type { Connection } from "./connection";
import {
  type CountedGeneration,
  type Generation,
  insertCounts,
  insertGeneration,
  storedWords,
  type Totals,
  totalsOf,
} from "./generation";
import type { Lease } from "./lease";
import { featuresOf } from "./photos";
import { dropHonouredMarks, segmentsOf } from "./segment";
import { addMissingWords, flushAndMerge, sweep } from "./upkeep";

interface Listed {
  serial: number;
  count: number;
}

const WORD_LISTS_PER_READ = 512;

function switchTo(connection: Connection, id: number | undefined): void {
  connection.run("UPDATE generations SET is_current = (generation = ?)", id ?? 0);
  if (id === undefined) connection.run("DELETE FROM removed");
  else for (const segment of segmentsOf(connection, id)) dropHonouredMarks(connection, segment);
}

async function counted(
  lease: Lease,
  generation: Generation,
  photos: Listed[],
  totals: Totals,
): Promise<CountedGeneration> {
  const frequencies = { photos: 0, counts: new Uint32Array(wordSpaceOf(generation.vocabulary)) };
  for (const batch of inBatches(photos, WORD_LISTS_PER_READ)) {
    const lists = await lease.read(() =>
      batch.map(({ serial }) => storedWords(lease.connection, generation.id, serial)),
    );
    for (const words of lists) if (words) countIn(frequencies, words);
  }
  const lastSerial = photos.reduce((last, { serial }) => Math.max(last, serial), 0);
  return { ...generation, frequencies, summary: { ...totals, photos: frequencies.photos, lastSerial } };
}

function train(lease: Lease, photos: Listed[], work: Work): Promise<HikmeansModel | undefined> {
  const read = (some: Listed[]): PhotoFeatures[] =>
    some.flatMap(({ serial }) => featuresOf(lease.connection, serial) ?? []);
  return trainOn(photos, (some) => lease.read(() => read(some)), work);
}

/** Gives the new generation; none if no photo has features. */
export async function retrain(lease: Lease, work: Work): Promise<CountedGeneration | undefined> {
  const { connection } = lease;
  await sweep(lease);
  // By key, so that the order in which they came changes nothing.
  const { photos, totals } = await lease.read(() => ({
    photos: connection.rows<Listed>("SELECT serial, count FROM photos ORDER BY path"),
    totals: totalsOf(connection),
  }));
  const vocabulary = await train(lease, photos, partOf(work, 0, 0.5));
  let generation: CountedGeneration | undefined;
  if (vocabulary)
    generation = await build(
      lease,
      { id: randomInt(1, 2 ** 47), vocabulary },
      photos,
      totals,
      partOf(work, 0.5, 0.95),
    );
  await lease.write(() => switchTo(connection, generation?.id));
  await sweep(lease);
  return generation;
}

async function build(
  lease: Lease,
  fresh: Generation,
  photos: Listed[],
  totals: Totals,
  work: Work,
): Promise<CountedGeneration> {
  const { connection } = lease;
  await lease.write(() => insertGeneration(connection, fresh));
  await addMissingWords(connection, fresh, work);
  const generation = await counted(lease, fresh, photos, totals);
  await lease.write(() => insertCounts(connection, generation));
  await flushAndMerge(lease, generation);
  // Other runs may have added photos meanwhile.
  await addMissingWords(connection, generation, partOf(work, 1, 1));
  return generation;
}
