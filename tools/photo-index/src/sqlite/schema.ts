// The tables of the file; docs/formats.md describes them.
import type { Connection } from "./connection";

// "vlsx"
export const APPLICATION_ID = 0x766c7378;
export const SCHEMA_VERSION = 2;

// These two are the same in schema 1.
const STORED = `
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
  );`;

const DERIVED = `
  CREATE TABLE generations (generation INTEGER PRIMARY KEY, is_current INTEGER NOT NULL, summary BLOB);
  CREATE TABLE vocabulary (generation INTEGER, part INTEGER, bytes BLOB NOT NULL, UNIQUE (generation, part));
  CREATE TABLE words (generation INTEGER, serial INTEGER, bytes BLOB NOT NULL, UNIQUE (generation, serial));
  CREATE TABLE segments (segment INTEGER PRIMARY KEY AUTOINCREMENT, generation INTEGER NOT NULL, header BLOB);
  CREATE TABLE postings (block INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
  CREATE TABLE removed (serial INTEGER PRIMARY KEY, negated INTEGER NOT NULL);
  CREATE TABLE lease (token TEXT NOT NULL, host TEXT NOT NULL, process INTEGER NOT NULL, renewed INTEGER NOT NULL);
  CREATE TABLE totals (features INTEGER NOT NULL, added INTEGER NOT NULL);
  INSERT INTO totals SELECT total(count), total(count) FROM photos;`;

const DERIVED_TABLES: string[] = Array.from(DERIVED.matchAll(/CREATE TABLE (\w+)/g), ([, name]) => name);

export function versionOf(connection: Connection): number {
  return connection.value("PRAGMA user_version");
}

export function createTables(connection: Connection): void {
  connection.exec(
    `${STORED}${DERIVED} PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${SCHEMA_VERSION};`,
  );
}

/** The features stay where they are, so this is one short step. The words are then made as after any `add`. */
export function replaceSchema1(connection: Connection): void {
  connection.exec(
    `DROP TABLE collection; DROP TABLE state; ${DERIVED} PRAGMA user_version = ${SCHEMA_VERSION};`,
  );
}

export function emptyDerivedTables(connection: Connection): void {
  connection.exec(DERIVED_TABLES.map((name) => `DROP TABLE IF EXISTS ${name};`).join("") + DERIVED);
}

/** For tables whose pages are too damaged to be dropped. Those pages stay in the file until it is vacuumed. */
export function abandonDerivedTables(connection: Connection): void {
  const names = DERIVED_TABLES.map((name) => `'${name}'`).join(", ");
  const nextVersion = connection.value("PRAGMA schema_version") + 1;
  connection.exec(`
    PRAGMA writable_schema = ON;
    DELETE FROM sqlite_master WHERE tbl_name IN (${names});
    PRAGMA schema_version = ${nextVersion};
    PRAGMA writable_schema = RESET;
    ${DERIVED}`);
}
