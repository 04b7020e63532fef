// The photos and their features. Each function runs within a transaction.
import type { PhotoFeatures } from "@vl/jobs";
import { DESCRIPTOR_BYTES } from "@vl/jobs/internal";
import {
  type Arrival,
  bytesOf,
  escaped,
  type Placed,
  placedFrom,
  type StoredPhoto,
  unescaped,
  withDescriptors,
} from "../store/photo";
import { asBytes, type Blob, type Connection } from "./connection";

export interface PhotoRow extends StoredPhoto {
  /** New for each version of a photo, and higher than any before. */
  serial: number;
}

const PHOTOS_REWRITTEN_PER_REMOVAL = 5000;
const COLUMNS = "serial, path AS key, is_absolute AS origin, bytes, modified, digest, count";

function photosWhere(connection: Connection, condition: string, ...values: unknown[]): PhotoRow[] {
  const rows = connection.rows<PhotoRow>(`SELECT ${COLUMNS} FROM photos WHERE ${condition}`, ...values);
  for (const row of rows) row.key = unescaped(row.key);
  return rows;
}

export function photoWithKey(connection: Connection, key: string): PhotoRow | undefined {
  return photosWhere(connection, "path = ?", escaped(key))[0];
}

export function photoWithSerial(connection: Connection, serial: number): PhotoRow | undefined {
  return photosWhere(connection, "serial = ?", serial)[0];
}

/** By key, so that the order in which they came changes nothing. */
export function photosStartingWith(connection: Connection, prefix: string): PhotoRow[] {
  const start = escaped(prefix);
  return photosWhere(
    connection,
    "path >= ? AND path < ? ORDER BY path",
    start,
    `${start}\u{10ffff}\u{10ffff}`,
  );
}

/** Undefined if another run has removed the photo. */
export function placesOf(connection: Connection, serial: number): Placed | undefined {
  type Row = { width: number; height: number; frames: Blob };
  const row = connection.row<Row>("SELECT width, height, frames FROM features WHERE serial = ?", serial);
  return row && placedFrom(row.width, row.height, asBytes(row.frames));
}

export function featuresOf(connection: Connection, serial: number): PhotoFeatures | undefined {
  const placed = placesOf(connection, serial);
  if (!placed) return undefined;
  const descriptors = asBytes(
    connection.value<Blob>("SELECT descriptors FROM features WHERE serial = ?", serial),
  );
  if (descriptors.length === placed.frames.rows * DESCRIPTOR_BYTES)
    return withDescriptors(placed, descriptors);
  throw new Error(
    `the features of ${photoWithSerial(connection, serial)?.key} are damaged; remove it and add it again`,
  );
}

/** Its postings stay until their segment is next merged, and a mark hides them. */
export function deletePhoto(connection: Connection, key: string): void {
  const photo = photoWithKey(connection, key);
  if (!photo) return;
  const { serial, count } = photo;
  connection.run("DELETE FROM photos WHERE serial = ?", serial);
  connection.run("DELETE FROM features WHERE serial = ?", serial);
  connection.run(
    "DELETE FROM words WHERE generation IN (SELECT generation FROM generations) AND serial = ?",
    serial,
  );
  connection.run("INSERT OR IGNORE INTO removed VALUES (?, ?)", serial, -serial);
  connection.run("UPDATE totals SET features = features - ?", count);
}

export function putPhoto(
  connection: Connection,
  { key, origin, bytes, modified, digest, features }: Arrival,
): void {
  const old = photoWithKey(connection, key);
  // Another run may have stored the same contents meanwhile.
  if (old?.digest === digest)
    connection.run("UPDATE photos SET modified = ? WHERE serial = ?", modified, old.serial);
  if (old?.digest === digest || !features) return;
  const { width, height, frames, descriptors } = features;
  deletePhoto(connection, key);
  connection.run(
    "INSERT INTO photos VALUES (NULL, ?, ?, ?, ?, ?, ?)",
    escaped(key),
    origin,
    bytes,
    modified,
    digest,
    frames.rows,
  );
  connection.run(
    "INSERT INTO features VALUES (last_insert_rowid(), ?, ?, ?, ?)",
    width,
    height,
    bytesOf(frames.data),
    bytesOf(descriptors.data),
  );
  connection.run("UPDATE totals SET features = features + ?, added = added + ?", frames.rows, frames.rows);
}

export function hasFeatures(connection: Connection): boolean {
  return connection.row("SELECT 1 FROM photos WHERE count > 0 LIMIT 1") !== undefined;
}

/**
 * SQLite zeroes a deleted row, but about one in a thousand has left a copy where it lay before a page was split.
 * Writing the table afresh clears those. A large one is rewritten only at every so many removals.
 */
export function clearRemnants(connection: Connection, removed: number[]): void {
  const interval = Math.ceil(
    connection.value("SELECT count(*) + 1 FROM photos") / PHOTOS_REWRITTEN_PER_REMOVAL,
  );
  if (removed.length < interval && !removed.some((serial) => serial % interval === 0)) return;
  connection.exec(`
    CREATE TEMP TABLE kept AS SELECT * FROM photos;
    DELETE FROM photos;
    INSERT INTO photos SELECT * FROM kept;
    DROP TABLE kept;`);
}
