// The photos and their features. ClickHouse has no transactions, so each attempt to store a photo writes under a
// new random number, and counts only once the last write, a row in `photos`, names that number.
import { createHash, randomBytes } from "node:crypto";
import type { PhotoFeatures } from "@vl/jobs";
import {
  bytesOf,
  escaped,
  type Placed,
  placedFrom,
  type StoredPhoto,
  unescaped,
  withDescriptors,
} from "../store/photo";
import { inBatches } from "../store/store";
import type { RowOf } from "./row-binary";
import type { Shard } from "./shard";

export interface PhotoRow extends StoredPhoto {
  /** The number of its features; `NO_PHOTO` once it is removed. */
  photo: bigint;
  /** Of two rows with one key, the higher counts. */
  version: bigint;
}

export const NO_PHOTO = 0n;
export const IS_LIVE = "photo != 0";
const KEYS_PER_QUERY = 2000;
const PHOTOS = {
  key: "Text",
  version: "UInt64",
  photo: "UInt64",
  id: "Text",
  origin: "UInt32",
  bytes: "Float64",
  modified: "Text",
  digest: "Text",
  features: "UInt32",
} as const;
const PLACES = { photo: "UInt64", width: "UInt32", height: "UInt32", frames: "Bytes" } as const;
const FEATURES = { ...PLACES, descriptors: "Bytes" } as const;

export function randomNumber(): bigint {
  return randomBytes(8).readBigUInt64LE() || 1n;
}

/** Tables are ordered by this, so that a removed photo's row need not keep its id. */
export function hashOf(key: string): string {
  return createHash("sha256").update(escaped(key)).digest("hex").slice(0, 32);
}

export function shardNumberOf(key: string, shards: number): number {
  return Number.parseInt(hashOf(key).slice(0, 8), 16) % shards;
}

/** The clock orders writes from different machines, unless it is behind the row that is replaced. */
export function versionAfter(old: { version: bigint } | undefined): bigint {
  const now = BigInt(Date.now()) * 1000n;
  return old && old.version >= now ? old.version + 1n : now;
}

function photoFrom({ id, features, ...row }: RowOf<typeof PHOTOS>): PhotoRow {
  return { ...row, key: unescaped(id), count: features };
}

export async function photosWhere(shard: Shard, condition: string): Promise<PhotoRow[]> {
  return (
    await shard.select(PHOTOS, `FROM ${shard.table("photos")} FINAL WHERE ${IS_LIVE} AND ${condition}`)
  ).map(photoFrom);
}

/** The latest row for each of these hashes of keys, also if it tells of a removal. */
export async function latestRows(shard: Shard, hashes: string[]): Promise<Map<string, PhotoRow>> {
  const latest = new Map<string, PhotoRow>();
  for (const batch of inBatches(hashes, KEYS_PER_QUERY)) {
    const list = batch.map((hash) => `'${hash.replace(/\W/g, "")}'`).join(",");
    for (const row of await shard.select(
      PHOTOS,
      `FROM ${shard.table("photos")} FINAL WHERE key IN (${list})`,
    ))
      latest.set(row.key, photoFrom(row));
  }
  return latest;
}

export function commit(shard: Shard, photos: PhotoRow[]): Promise<void> {
  const rows = photos.map((row) => ({
    ...row,
    key: hashOf(row.key),
    id: row.photo === NO_PHOTO ? "" : escaped(row.key),
    features: row.count,
  }));
  return shard.insert("photos", PHOTOS, rows);
}

export function insertFeatures(
  shard: Shard,
  photos: (PhotoRow & { features: PhotoFeatures })[],
): Promise<void> {
  const rows = photos.map(({ photo, key, version, features: { width, height, frames, descriptors } }) => ({
    photo,
    key: hashOf(key),
    version,
    width,
    height,
    frames: bytesOf(frames.data),
    descriptors: bytesOf(descriptors.data),
  }));
  return shard.insert("features", { ...FEATURES, key: "Text", version: "UInt64" }, rows);
}

export async function placesOf(shard: Shard, photos: bigint[]): Promise<Map<bigint, Placed>> {
  if (photos.length === 0) return new Map();
  const rows = await shard.select(PLACES, `FROM ${shard.table("features")} WHERE photo IN (${photos})`);
  return new Map(rows.map(({ photo, width, height, frames }) => [photo, placedFrom(width, height, frames)]));
}

export async function featuresOf(shard: Shard, photos: bigint[]): Promise<Map<bigint, PhotoFeatures>> {
  if (photos.length === 0) return new Map();
  const rows = await shard.select(FEATURES, `FROM ${shard.table("features")} WHERE photo IN (${photos})`);
  return new Map(
    rows.map(({ photo, width, height, frames, descriptors }) => [
      photo,
      withDescriptors(placedFrom(width, height, frames), descriptors),
    ]),
  );
}

export async function totalsOf(shard: Shard): Promise<{ photos: number; features: number }> {
  const counts = `SELECT toFloat64(count()) AS photos, toFloat64(sum(features)) AS total FROM ${shard.table("photos")} FINAL WHERE ${IS_LIVE}`;
  const [row] = await shard.select({ photos: "Float64", total: "Float64" }, `FROM (${counts})`);
  return { photos: row?.photos ?? 0, features: row?.total ?? 0 };
}
