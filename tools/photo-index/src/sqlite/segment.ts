// A segment is an immutable inverted file of the photos in a range of serials. Its postings lie in blocks, a row
// for each range of words, so a query reads only its own. Each function runs within a transaction.
import { lowerBound } from "@vl/search/internal";
import { numbersIn } from "../store/photo";
import type { Blob, Connection } from "./connection";
import { Damage, sealed, unsealed } from "./seal";

export interface Segment {
  id: number;
  /** It covers the serials above `after`, up to `last`. */
  after: number;
  last: number;
  /** A block has 2 to this power of words. */
  shift: number;
  postings: number;
  /** Of its photos, ascending. A posting has a position in these. */
  serials: Uint32Array;
  inverseNorms: Float32Array;
}

/** Each is a word's place in the block times 2¹⁶, plus a photo's position; ascending, with one for each feature. */
export type Block = Uint32Array;

export const MOST_PHOTOS_IN_SEGMENT: number = 2 ** 16;
export const PHOTO_BITS = 16;
export const PHOTO_MASK = 0xffff;
const BLOCKS_PER_SEGMENT = 2 ** 24;
// Then two or more rows fit a page.
const POSTINGS_PER_BLOCK = 384;
const HEADER_NUMBERS = 4;

export function shiftFor(postings: number, wordSpace: number): number {
  const words = (POSTINGS_PER_BLOCK * wordSpace) / Math.max(1, postings);
  return Math.max(0, Math.min(32 - PHOTO_BITS, Math.floor(Math.log2(words))));
}

/** A segment has no header, and so does not count, until all its blocks are written. */
export function reserveSegment(connection: Connection, generation: number): number {
  connection.run("INSERT INTO segments VALUES (NULL, ?, NULL)", generation);
  return connection.value("SELECT last_insert_rowid()");
}

export function publishSegment(
  connection: Connection,
  { id, after, last, shift, postings, serials, inverseNorms }: Segment,
): void {
  const header = sealed(id, Uint32Array.of(after, last, shift, postings), serials, inverseNorms);
  connection.run("UPDATE segments SET header = ? WHERE segment = ?", header, id);
}

export function retireSegment(connection: Connection, { id }: Segment): void {
  connection.run("UPDATE segments SET header = NULL WHERE segment = ?", id);
}

function decodeHeader({ id, header }: { id: number; header: Blob }): Segment {
  const numbers = numbersIn<Uint32Array>(Uint32Array, unsealed(id, header));
  const [after, last, shift, postings] = numbers;
  const photos = (numbers.length - HEADER_NUMBERS) / 2;
  const serials = numbers.subarray(HEADER_NUMBERS, HEADER_NUMBERS + photos);
  const inverseNorms = new Float32Array(numbers.buffer, serials.byteOffset + serials.byteLength, photos);
  return { id, after, last, shift, postings, serials, inverseNorms };
}

/** In the order of their serials. The photos after the last one are the tail, and have no postings yet. */
export function segmentsOf(connection: Connection, generation: number): Segment[] {
  const segments = connection
    .rows<{ id: number; header: Blob }>(
      "SELECT segment AS id, header FROM segments WHERE generation = ? AND header NOT NULL",
      generation,
    )
    .map(decodeHeader)
    .sort((a, b) => a.after - b.after);
  if (segments.some(({ after }, at) => after !== (segments[at - 1]?.last ?? 0)))
    throw new Damage("a segment is missing");
  return segments;
}

export function tailAfter(connection: Connection, segments: Segment[]): number[] {
  return connection
    .rows<{ serial: number }>(
      "SELECT serial FROM photos WHERE serial > ? ORDER BY serial",
      segments.at(-1)?.last ?? 0,
    )
    .map(({ serial }) => serial);
}

export function removedSerials(connection: Connection): Set<number> {
  const marks = connection.rows<{ serial: number; negated: number }>("SELECT serial, negated FROM removed");
  if (marks.some(({ serial, negated }) => serial !== -negated))
    throw new Damage("a mark of removal is wrong");
  return new Set(marks.map(({ serial }) => serial));
}

export function removedPositions({ serials }: Segment, removed: Set<number>): number[] {
  const positions: number[] = [];
  for (const serial of removed) {
    const position = lowerBound(serials, serial);
    if (serials[position] === serial) positions.push(position);
  }
  return positions;
}

/** The segment must be of the only generation that will still be read. */
export function dropHonouredMarks(connection: Connection, { after, last, serials }: Segment): void {
  const held = new Set(serials);
  for (const serial of removedSerials(connection))
    if (serial > after && serial <= last && !held.has(serial))
      connection.run("DELETE FROM removed WHERE serial = ?", serial);
}

/** Empty blocks are written too, so that a missing one is noticed. */
export function insertBlock(connection: Connection, segment: number, number: number, block: Block): void {
  const key = segment * BLOCKS_PER_SEGMENT + number;
  connection.run("INSERT INTO postings VALUES (?, ?)", key, sealed(key, block));
}

/** `numbers` must be distinct and ascending. */
export function readBlocks(connection: Connection, segment: number, numbers: number[]): Block[] {
  const keys = numbers.map((number) => segment * BLOCKS_PER_SEGMENT + number);
  const rows = connection.rows<{ bytes: Blob }>(
    "SELECT bytes FROM postings WHERE block IN (SELECT value FROM json_each(?)) ORDER BY block",
    JSON.stringify(keys),
  );
  return keys.map((key, at) => numbersIn<Uint32Array>(Uint32Array, unsealed(key, rows[at]?.bytes)));
}

/** Deletes up to `limit` of a segment's blocks, and the segment itself once it has none. */
export function deleteSome(connection: Connection, segment: number, limit: number): void {
  const range = [segment * BLOCKS_PER_SEGMENT, (segment + 1) * BLOCKS_PER_SEGMENT - 1];
  connection.run(
    "DELETE FROM postings WHERE block IN (SELECT block FROM postings WHERE block BETWEEN ? AND ? ORDER BY block DESC LIMIT ?)",
    ...range,
    limit,
  );
  if (connection.value("SELECT changes()") < limit)
    connection.run("DELETE FROM segments WHERE segment = ?", segment);
}
