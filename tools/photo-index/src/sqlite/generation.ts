// A generation is a vocabulary with all that is derived from it. A new one is built beside the current one, which
// answers until a single small transaction switches them. Each function runs within a transaction.
import { decodeHikmeans, encodeHikmeans, type HikmeansModel } from "@vl/hikmeans";
import { wordsOfPhoto } from "@vl/jobs/internal";
import { numbersIn } from "../store/photo";
import type { Growth } from "../words/vocabulary";
import { type Frequencies, inverseNormOf, raritiesOf, termsOf } from "../words/weights";
import { asBytes, type Blob, type Connection } from "./connection";
import { featuresOf } from "./photos";
import { Damage, sealed, unsealed } from "./seal";

export interface Generation {
  /** Random, so that no cache can mistake one for another. */
  id: number;
  vocabulary: HikmeansModel;
}

export interface Totals {
  features: number;
  /** All features that were ever added. */
  added: number;
}

/** The state of the index when a generation was trained. */
export interface Summary extends Totals {
  photos: number;
  lastSerial: number;
}

export interface CountedGeneration extends Generation {
  summary: Summary;
  frequencies: Frequencies;
}

// SQLite and its binding each copy a value whole.
const PART_BYTES = 2 ** 18;
const FREQUENCIES_PART = -1;

export function currentId(connection: Connection): number | undefined {
  return connection.value("SELECT generation FROM generations WHERE is_current");
}

export function summaryOf(connection: Connection, id: number): Summary {
  const bytes = unsealed(
    id,
    connection.value<Blob>("SELECT summary FROM generations WHERE generation = ?", id),
  );
  return JSON.parse(new TextDecoder().decode(bytes));
}

export function totalsOf(connection: Connection): Totals {
  const totals = connection.row<Totals>("SELECT features, added FROM totals");
  if (!totals) throw new Damage("the totals are missing");
  return totals;
}

export function growthOf(connection: Connection, id: number): Growth {
  const then = summaryOf(connection, id);
  const now = totalsOf(connection);
  return { trained: then.features, untrained: Math.max(0, now.added - then.added), features: now.features };
}

/** Joins parts that have `length` bytes in all, holding one of them at a time. */
export function joinParts(length: number, readPart: (part: number) => Blob | undefined): Uint8Array {
  const whole = new Uint8Array(length);
  for (let part = 0, at = 0; at < length; part++) {
    const blob = readPart(part);
    if (typeof blob !== "object" || !blob) throw new Damage("a part is missing");
    whole.set(asBytes(blob), at);
    at += blob.byteLength;
  }
  return whole;
}

function readVocabulary(connection: Connection, id: number): HikmeansModel {
  const length = connection.value(
    "SELECT total(length(bytes)) FROM vocabulary WHERE generation = ? AND part >= 0",
    id,
  );
  const bytes = joinParts(length, (part) => readPart(connection, id, part));
  try {
    return decodeHikmeans(bytes);
  } catch (cause) {
    throw new Damage("the vocabulary cannot be read", { cause });
  }
}

function readPart(connection: Connection, id: number, part: number): Blob | undefined {
  return connection.value("SELECT bytes FROM vocabulary WHERE generation = ? AND part = ?", id, part);
}

export function readGeneration(connection: Connection, id: number): CountedGeneration {
  const summary = summaryOf(connection, id);
  const counts = numbersIn<Uint32Array>(
    Uint32Array,
    unsealed(id, readPart(connection, id, FREQUENCIES_PART)),
  );
  return {
    id,
    vocabulary: readVocabulary(connection, id),
    summary,
    frequencies: { photos: summary.photos, counts },
  };
}

export function insertGeneration(connection: Connection, { id, vocabulary }: Generation): void {
  const bytes = Buffer.from(encodeHikmeans(vocabulary).buffer);
  connection.run("INSERT INTO generations VALUES (?, 0, NULL)", id);
  for (let at = 0; at < bytes.length; at += PART_BYTES)
    connection.run(
      "INSERT INTO vocabulary VALUES (?, ?, ?)",
      id,
      at / PART_BYTES,
      bytes.subarray(at, at + PART_BYTES),
    );
}

export function insertCounts(connection: Connection, { id, summary, frequencies }: CountedGeneration): void {
  connection.run(
    "INSERT INTO vocabulary VALUES (?, ?, ?)",
    id,
    FREQUENCIES_PART,
    sealed(id, frequencies.counts),
  );
  connection.run(
    "UPDATE generations SET summary = ? WHERE generation = ?",
    sealed(id, Buffer.from(JSON.stringify(summary))),
    id,
  );
}

export function storedWords(connection: Connection, id: number, serial: number): Uint32Array | undefined {
  const row = connection.row<{ bytes: Blob }>(
    "SELECT bytes FROM words WHERE generation = ? AND serial = ?",
    id,
    serial,
  );
  return row && numbersIn<Uint32Array>(Uint32Array, unsealed(serial, row.bytes));
}

/** Does nothing if the photo or the generation has gone meanwhile. */
export function insertWords(connection: Connection, id: number, serial: number, words: Uint32Array): void {
  connection.run(
    "INSERT OR IGNORE INTO words SELECT generation, serial, ? FROM generations, photos WHERE generation = ? AND serial = ?",
    sealed(serial, words),
    id,
    serial,
  );
}

/** A photo's words, which are worked out if no run has stored them yet. Undefined if it has been removed. */
export function wordsOfSerial(
  connection: Connection,
  { id, vocabulary }: Generation,
  serial: number,
): Uint32Array | undefined {
  const stored = storedWords(connection, id, serial);
  if (stored) return stored;
  const features = featuresOf(connection, serial);
  return features && wordsOfPhoto(vocabulary, features);
}

/** Norms go by the frequencies at training, so that adding one photo changes no other's. */
export function inverseNormIn(
  { frequencies, summary }: CountedGeneration,
  serial: number,
  words: Uint32Array,
): number {
  const terms = termsOf(words);
  return inverseNormOf(terms, raritiesOf(terms, frequencies, serial <= summary.lastSerial));
}
