// The photos' features, which are the truth, and the collection that is made from them.
import type { Progress } from "@vl/core";
import {
  type Collection,
  collectionFromFeatures,
  decodeCollection,
  encodeCollection,
  type PhotoFeatures,
} from "@vl/jobs";
import { about } from "@vl/node/internal";
import { warn } from "../failure";
import { type Connection, inTransaction, openDatabase } from "./database";
import { PhotoPaths } from "./paths";

/** What tells whether a file has changed. */
export interface Fingerprint {
  bytes: number;
  modified: string;
  digest: string;
}

export interface StoredPhoto extends Fingerprint {
  /** New for each version of a photo. */
  serial: number;
  key: string;
  isAbsolute: number;
  count: number;
}

export interface Arrival extends Fingerprint {
  key: string;
  isAbsolute: boolean;
  /** None if the contents are as they were. */
  features?: PhotoFeatures;
}

type Blob = ArrayBuffer | Uint8Array;

// SQLite holds at most a gigabyte in one value, and copies each value whole.
const PART_BYTES = 2 ** 22;

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

export class Store {
  readonly paths: PhotoPaths;
  private readonly path: string;
  private readonly connection: Connection;
  private readonly statements = new Map<string, ReturnType<Connection["prepare"]>>();

  constructor(path: string, connection: Connection) {
    this.path = path;
    this.paths = new PhotoPaths(path);
    this.connection = connection;
  }

  private statement(sql: string): ReturnType<Connection["prepare"]> {
    if (!this.statements.has(sql)) this.statements.set(sql, this.connection.prepare(sql));
    return this.statements.get(sql) as ReturnType<Connection["prepare"]>;
  }

  private rows<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.statement(sql).all(values) as Row[];
  }

  private run(sql: string, ...values: unknown[]): void {
    this.statement(sql).run(values);
  }

  /** Failures name the index. */
  private transaction<T>(writes: boolean, work: () => T): Promise<T> {
    return about(this.path, () => inTransaction(this.connection, writes, work));
  }

  /** By key, so that the order in which they came changes nothing. */
  photos(): StoredPhoto[] {
    return this.rows(
      "SELECT serial, path AS key, is_absolute AS isAbsolute, bytes, modified, digest, count FROM photos ORDER BY path",
    );
  }

  pathOf({ key, isAbsolute }: StoredPhoto): string {
    return this.paths.pathOf(key, isAbsolute === 1);
  }

  /** Undefined if another run has removed the photo. */
  featuresOf({ serial, count }: StoredPhoto): PhotoFeatures | undefined {
    const [row] = this.rows<{ width: number; height: number; frames: Blob; descriptors: Blob }>(
      "SELECT * FROM features WHERE serial = ?",
      serial,
    );
    if (!row) return undefined;
    return {
      width: row.width,
      height: row.height,
      frames: { data: new Float32Array(new Uint8Array(row.frames).buffer), rows: count, cols: 4 },
      descriptors: { data: new Uint8Array(row.descriptors), rows: count, cols: 128 },
    };
  }

  private delete(key: string): void {
    this.run("DELETE FROM features WHERE serial IN (SELECT serial FROM photos WHERE path = ?)", key);
    this.run("DELETE FROM photos WHERE path = ?", key);
    this.run("UPDATE state SET is_current = 0");
  }

  put(arrivals: Arrival[]): Promise<void> {
    return this.transaction(true, () => {
      for (const { key, isAbsolute, bytes, modified, digest, features } of arrivals) {
        // Another run may have stored the same contents meanwhile.
        if (this.rows("SELECT 1 FROM photos WHERE path = ? AND digest = ?", key, digest).length > 0) {
          this.run("UPDATE photos SET modified = ? WHERE path = ?", modified, key);
        } else if (features) {
          const { width, height, frames, descriptors } = features;
          this.delete(key);
          this.run(
            "INSERT INTO photos VALUES (NULL, ?, ?, ?, ?, ?, ?)",
            key,
            +isAbsolute,
            bytes,
            modified,
            digest,
            frames.rows,
          );
          this.run(
            "INSERT INTO features VALUES (last_insert_rowid(), ?, ?, ?, ?)",
            width,
            height,
            bytesOf(frames.data),
            bytesOf(descriptors.data),
          );
        }
      }
    });
  }

  remove(keys: string[]): Promise<void> {
    return this.transaction(true, () => {
      for (const key of keys) this.delete(key);
    });
  }

  private state(): { isCurrent: number; lastSerial: number } {
    return this.rows<ReturnType<Store["state"]>>(
      "SELECT is_current AS isCurrent, last_serial AS lastSerial FROM state",
    )[0];
  }

  private saved(): Collection | undefined {
    const parts = this.rows<{ part: number; size: number }>(
      "SELECT part, length(bytes) AS size FROM collection ORDER BY part",
    );
    if (parts.length === 0) return undefined;
    const whole = new Uint8Array(parts.reduce((sum, { size }) => sum + size, 0));
    let at = 0;
    for (const { part, size } of parts) {
      whole.set(
        new Uint8Array(
          this.rows<{ bytes: Blob }>("SELECT bytes FROM collection WHERE part = ?", part)[0].bytes,
        ),
        at,
      );
      at += size;
    }
    return decodeCollection(whole);
  }

  /** The saved collection, brought up to date with the photos. */
  private rebuilt(onProgress?: (progress: Progress) => void): Collection {
    const { lastSerial } = this.state();
    const photos = this.photos().map((photo) => ({
      id: photo.key,
      count: photo.count,
      hasChanged: photo.serial > lastSerial,
      read: () => this.featuresOf(photo) as PhotoFeatures,
    }));
    return collectionFromFeatures(photos, { previous: this.saved(), onProgress });
  }

  /** Saves a collection of all the photos, unless that is there already. */
  finish(onProgress: (progress: Progress) => void): Promise<void> {
    return this.transaction(true, () => {
      if (this.state().isCurrent) return;
      const bytes = encodeCollection(this.rebuilt(onProgress));
      this.run("DELETE FROM collection");
      for (let at = 0; at < bytes.length; at += PART_BYTES)
        this.run(
          "INSERT INTO collection VALUES (?, ?)",
          at / PART_BYTES,
          bytesOf(bytes.subarray(at, at + PART_BYTES)),
        );
      this.run(
        "UPDATE state SET is_current = 1, last_serial = (SELECT coalesce(max(serial), 0) FROM photos)",
      );
    });
  }

  /** Every photo that has been stored, also by a run that did not finish. Its ids are paths that open from here. */
  read(): Promise<{ collection: Collection; photos: Map<string, StoredPhoto> }> {
    return this.transaction(false, () => {
      const stored = this.photos();
      const { isCurrent } = this.state();
      if (!isCurrent && stored.length > 0)
        warn(
          `${this.path}: a change to it has not finished, so it opens slowly until vl search add has run to its end`,
        );
      const collection = (isCurrent && this.saved()) || this.rebuilt();
      const pathOfKey = new Map(stored.map((photo) => [photo.key, this.pathOf(photo)]));
      const ids = collection.index.ids.map((key) => pathOfKey.get(key) as string);
      return {
        collection: { ...collection, index: { ...collection.index, ids } },
        photos: new Map(stored.map((photo) => [pathOfKey.get(photo.key) as string, photo])),
      };
    });
  }
}

export function openStore(path: string, mayCreate = false): Promise<Store> {
  return about(path, async () => new Store(path, await openDatabase(path, mayCreate)));
}
