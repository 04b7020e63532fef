// Opens the SQLite file behind `vl search`; docs/formats.md describes it.
import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { canonical, statsOf } from "@vl/node/internal";
import type Database from "libsql";

export type Connection = Database.Database;

// "vlsx"
const APPLICATION_ID = 0x766c7378;
const APPLICATION_ID_AT = 68;
const SCHEMA_VERSION = 1;
// Another run may be training a large vocabulary.
const LONGEST_WAIT_MS = 3_600_000;

// The default journal, not a write-ahead log: the index stays one file, and can be read in a read-only folder.
const SCHEMA = `
  CREATE TABLE photos (
    serial INTEGER PRIMARY KEY AUTOINCREMENT,
    path TEXT NOT NULL UNIQUE,
    is_absolute INTEGER NOT NULL,
    bytes INTEGER NOT NULL,
    modified TEXT NOT NULL,
    digest TEXT NOT NULL,
    count INTEGER NOT NULL
  );
  CREATE TABLE features (
    serial INTEGER PRIMARY KEY,
    width INTEGER NOT NULL,
    height INTEGER NOT NULL,
    frames BLOB NOT NULL,
    descriptors BLOB NOT NULL
  );
  CREATE TABLE collection (part INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
  CREATE TABLE state (is_current INTEGER NOT NULL, last_serial INTEGER NOT NULL);
  INSERT INTO state VALUES (0, 0);
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${SCHEMA_VERSION};`;

/** Reads the header itself, since SQLite may write to a file that it merely opens. */
function checkIsIndex(path: string, mayCreate: boolean): void {
  const stats = statsOf(path);
  if (!stats) {
    if (!mayCreate) throw new Error("there is no such index; vl search add makes one");
    if (!existsSync(dirname(canonical(path)))) throw new Error("its folder does not exist");
    closeSync(openSync(path, "a"));
    return;
  }
  const header = Buffer.alloc(APPLICATION_ID_AT + 4);
  if (stats.isFile()) {
    // A run that was killed at its very start leaves an empty file.
    if (stats.size === 0n) return;
    const descriptor = openSync(path, "r");
    readSync(descriptor, header);
    closeSync(descriptor);
  }
  if (
    header.toString("latin1", 0, 16) === "SQLite format 3\0" &&
    header.readUInt32BE(APPLICATION_ID_AT) === APPLICATION_ID
  )
    return;
  const hint =
    header.toString("latin1", 0, 10) === "\x89VLMphotos"
      ? "this is an export of one"
      : "the index comes before the photos";
  throw new Error(`it is not an index of vl search; ${hint}`);
}

/** Runs `work` on one state of the file. One that `writes` takes its turn among the writers first. */
export function inTransaction<T>(connection: Connection, writes: boolean, work: () => T): T {
  connection.exec(writes ? "BEGIN IMMEDIATE" : "BEGIN");
  try {
    const result = work();
    connection.exec("COMMIT");
    return result;
  } catch (error) {
    // A full disk has ended the transaction already.
    if (connection.inTransaction) connection.exec("ROLLBACK");
    throw error;
  }
}

function versionOf(connection: Connection): number {
  return (connection.prepare("PRAGMA user_version").all() as { user_version: number }[])[0].user_version;
}

export async function openDatabase(path: string, mayCreate: boolean): Promise<Connection> {
  checkIsIndex(path, mayCreate);
  const { default: Sqlite } = await import("libsql");
  // An absolute path, which the binding cannot take for a URL or for ":memory:".
  let connection = new Sqlite(canonical(path));
  connection.exec(`PRAGMA busy_timeout = ${LONGEST_WAIT_MS}`);
  if (versionOf(connection) === 0) {
    // Only `add` writes to an empty file; for the others, an empty index in memory stands in.
    if (!mayCreate) connection.close();
    if (!mayCreate) connection = new Sqlite(":memory:");
    connection.exec("PRAGMA page_size = 16384");
    inTransaction(connection, true, () => versionOf(connection) === 0 && connection.exec(SCHEMA));
  }
  const version = versionOf(connection);
  if (version !== SCHEMA_VERSION)
    throw new Error(`its schema is version ${version}, and this release reads ${SCHEMA_VERSION}; update vl`);
  return connection;
}
