// Opens, creates or migrates the file.
import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { VlError } from "@vl/core";
import { canonical, causeOf, isReadOnly, type Note, statsOf } from "@vl/node/internal";
import type Sqlite from "libsql";
import { Connection } from "./connection";
import { APPLICATION_ID, createTables, replaceSchema1, SCHEMA_VERSION, versionOf } from "./schema";

export interface OpenFile {
  connection: Connection;
  isWritable: boolean;
}

const SMALLEST_DATABASE = 512;
const EXPORT_SIGNATURE = "\x89VLMphotos";

async function loadSqlite(): Promise<typeof Sqlite> {
  try {
    return (await import("libsql")).default;
  } catch (cause) {
    const platform = `${process.platform} on ${process.arch}`;
    const message = `an SQLite index needs the optional package libsql, which is not installed or has no binary for ${platform}; an index on ClickHouse works without it`;
    throw new VlError("UNSUPPORTED_RUNTIME", message, { cause });
  }
}

function isExport(path: string): boolean {
  if (!statsOf(path)?.isFile()) return false;
  const head = Buffer.alloc(EXPORT_SIGNATURE.length);
  const descriptor = openSync(path, "r");
  readSync(descriptor, head);
  closeSync(descriptor);
  return head.toString("latin1") === EXPORT_SIGNATURE;
}

function notAnIndex(path: string): Error {
  return new Error(
    `it is not an index of photos; ${isExport(path) ? "this is an export of one" : "the index comes before the photos"}`,
  );
}

function checkPath(path: string, mayCreate: boolean): void {
  const stats = statsOf(path);
  if (!stats && !mayCreate) throw new Error("there is no such index; `create: true` makes one");
  if (!stats && !existsSync(dirname(canonical(path)))) throw new Error("its folder does not exist");
  if (!stats) closeSync(openSync(path, "a"));
  else if (!stats.isFile() || (stats.size > 0 && stats.size < SMALLEST_DATABASE)) throw notAnIndex(path);
}

/** 0 for a file without tables, as a run leaves it that is killed at its very start. */
async function schemaOf(path: string, connection: Connection): Promise<number> {
  const inspect = (): number => {
    if (connection.value("PRAGMA application_id") === APPLICATION_ID) return versionOf(connection);
    if (connection.value("SELECT count(*) FROM sqlite_master") === 0) return 0;
    throw notAnIndex(path);
  };
  return connection.read(inspect).catch((error) => {
    throw /not a database/.test(error.message) ? notAnIndex(path) : error;
  });
}

async function create(connection: Connection): Promise<void> {
  // The default journal, not a write-ahead log: the index stays one file, and can be read in a read-only folder.
  await connection.patiently(() => connection.exec("PRAGMA auto_vacuum = FULL"));
  await connection.write(() => versionOf(connection) === 0 && createTables(connection));
}

/** Rewrites the file without its unused pages, and so that it shrinks by itself from then on. */
export async function vacuum(connection: Connection): Promise<void> {
  await connection
    .patiently(() => connection.exec("PRAGMA auto_vacuum = FULL; PRAGMA temp_store = FILE; VACUUM"))
    .catch((error) => connection.note(`it could not be compacted, so it will not shrink: ${causeOf(error)}`));
}

async function migrate(connection: Connection): Promise<void> {
  connection.note(`migrating it from schema 1 to ${SCHEMA_VERSION}, which earlier releases cannot open`);
  await connection.write(() => versionOf(connection) === 1 && replaceSchema1(connection));
}

async function prepare(connection: Connection, version: number): Promise<void> {
  await connection.patiently(() => connection.exec("PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY"));
  if (version === 0) await create(connection);
  if (version === 1) await migrate(connection);
  // Also after a migration that was killed at this step.
  if ((await connection.read(() => connection.value("PRAGMA auto_vacuum"))) === 0) await vacuum(connection);
}

export async function openFile(path: string, mayCreate: boolean, note: Note): Promise<OpenFile> {
  const Database = await loadSqlite();
  checkPath(path, mayCreate);
  // An absolute path, which the binding cannot take for a URL or for ":memory:".
  const file = canonical(path);
  const connection = new Connection(new Database(file), note);
  // A write needs room for a journal beside the file.
  const isWritable = !isReadOnly(file) && !isReadOnly(dirname(file));
  try {
    const version = await schemaOf(path, connection);
    if (version > SCHEMA_VERSION)
      throw new Error(
        `its schema is version ${version}, and this release reads up to ${SCHEMA_VERSION}; update vl`,
      );
    if (isWritable) await prepare(connection, version);
    if (isWritable || version > 0) return { connection, isWritable };
  } catch (error) {
    connection.close();
    throw error;
  }
  connection.close();
  const empty = new Connection(new Database(":memory:"), note);
  createTables(empty);
  return { connection: empty, isWritable };
}
