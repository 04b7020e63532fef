// Keeps a generation quick to search: gives new photos their words, puts the tail in segments, and merges those.
import { inBatches, type Work } from "../store/store";
import { PHOTOS_PER_READ, wordsOf } from "../words/vocabulary";
import type { Connection } from "./connection";
import { type CountedGeneration, currentId, type Generation, insertWords } from "./generation";
import type { Lease } from "./lease";
import { featuresOf } from "./photos";
import {
  deleteSome,
  dropHonouredMarks,
  MOST_PHOTOS_IN_SEGMENT,
  publishSegment,
  removedPositions,
  removedSerials,
  retireSegment,
  type Segment,
  segmentsOf,
  tailAfter,
} from "./segment";
import { writeFromWords, writeMerged } from "./segment-writer";

// A query reads all the words of the tail, so this many photos go into a segment.
const LEAST_FLUSHED = 64;
const MOST_FLUSHED = 2048;
// A query reads every mark, too.
const MOST_REMOVED_SHARE = 0.2;
const BLOCKS_PER_DELETE = 4096;
const ROWS_PER_DELETE = 512;

function lackingWords(connection: Connection, id: number): number[] {
  const after = segmentsOf(connection, id).at(-1)?.last ?? 0;
  return connection
    .rows<{ serial: number }>(
      "SELECT serial FROM photos WHERE serial > ? AND NOT EXISTS (SELECT 1 FROM words WHERE generation = ? AND serial = photos.serial) ORDER BY serial",
      after,
      id,
    )
    .map(({ serial }) => serial);
}

export function lacksWords(connection: Connection, id: number): boolean {
  return lackingWords(connection, id).length > 0;
}

/** This needs no lease: two runs would write the same. */
export async function addMissingWords(
  connection: Connection,
  { id, vocabulary }: Generation,
  { runner, onShare }: Work,
): Promise<void> {
  const lacking = await connection.read(() => lackingWords(connection, id), runner.signal);
  let done = 0;
  for (const batch of inBatches(lacking, PHOTOS_PER_READ)) {
    const read = await connection.read(
      () => batch.map((serial) => featuresOf(connection, serial)),
      runner.signal,
    );
    const serials = batch.filter((_, at) => read[at]);
    const words = await wordsOf(
      vocabulary,
      read.filter((features) => features !== undefined),
      runner,
      lacking.length,
    );
    await connection.write(() => {
      for (const [at, serial] of serials.entries()) insertWords(connection, id, serial, words[at]);
    }, runner.signal);
    done += batch.length;
    onShare(done / lacking.length);
  }
}

/** The photos that the next new segment would take; none while they are few. */
function nextFlush(connection: Connection, id: number): { after: number; tail: number[] } | undefined {
  const segments = segmentsOf(connection, id);
  const [firstLacking = Infinity] = lackingWords(connection, id);
  const tail = tailAfter(connection, segments).filter((serial) => serial < firstLacking);
  return tail.length >= LEAST_FLUSHED
    ? { after: segments.at(-1)?.last ?? 0, tail: tail.slice(0, MOST_FLUSHED) }
    : undefined;
}

/** Each segment must be larger than all later ones together, so they stay few, and a photo is seldom rewritten. */
function nextMerge(
  connection: Connection,
  id: number,
): { sources: Segment[]; removed: Set<number> } | undefined {
  const segments = segmentsOf(connection, id);
  const removed = removedSerials(connection);
  const sizes = segments.map((segment) => segment.serials.length - removedPositions(segment, removed).length);
  for (const [first, size] of sizes.entries()) {
    let end = first + 1;
    let later = 0;
    while (end < sizes.length && size + later + sizes[end] <= MOST_PHOTOS_IN_SEGMENT) later += sizes[end++];
    if (end > first + 1 && size <= later) return { sources: segments.slice(first, end), removed };
    if (size < (1 - MOST_REMOVED_SHARE) * segments[first].serials.length)
      return { sources: [segments[first]], removed };
  }
  return undefined;
}

function publish(connection: Connection, generation: number, segment: Segment, replaced: Segment[]): void {
  for (const source of replaced) retireSegment(connection, source);
  publishSegment(connection, segment);
  if (generation === currentId(connection)) dropHonouredMarks(connection, segment);
}

function unusedSegment(connection: Connection): number | undefined {
  return connection.value(
    "SELECT segment FROM segments WHERE header IS NULL OR generation NOT IN (SELECT generation FROM generations WHERE is_current)",
  );
}

function unusedGeneration(connection: Connection): number | undefined {
  return connection.value("SELECT generation FROM generations WHERE NOT is_current");
}

/** Deletes a little of what merges, earlier generations and killed runs have left. False if there is nothing. */
function sweepSome(connection: Connection): boolean {
  const segment = unusedSegment(connection);
  if (segment !== undefined) {
    deleteSome(connection, segment, BLOCKS_PER_DELETE);
    return true;
  }
  const id = unusedGeneration(connection);
  if (id === undefined) return false;
  connection.run(
    "DELETE FROM words WHERE rowid IN (SELECT rowid FROM words WHERE generation = ? LIMIT ?)",
    id,
    ROWS_PER_DELETE,
  );
  if (connection.value("SELECT changes()") > 0) return true;
  connection.run("DELETE FROM vocabulary WHERE generation = ?", id);
  connection.run("DELETE FROM generations WHERE generation = ?", id);
  return true;
}

export async function sweep(lease: Lease): Promise<void> {
  while (await lease.write(() => sweepSome(lease.connection)));
}

export function needsUpkeep(connection: Connection, id: number): boolean {
  return !!(
    nextFlush(connection, id) ??
    nextMerge(connection, id) ??
    unusedSegment(connection) ??
    unusedGeneration(connection)
  );
}

export async function flushAndMerge(lease: Lease, generation: CountedGeneration): Promise<void> {
  const { connection } = lease;
  const { id } = generation;
  while (true) {
    const flush = await lease.read(() => nextFlush(connection, id));
    if (!flush) break;
    const segment = await writeFromWords(lease, generation, flush.after, flush.tail);
    await lease.write(() => publish(connection, id, segment, []));
  }
  while (true) {
    const merge = await lease.read(() => nextMerge(connection, id));
    if (!merge) break;
    const segment = await writeMerged(lease, generation, merge.sources, merge.removed);
    await lease.write(() => publish(connection, id, segment, merge.sources));
  }
}
