// Reads one file for the index.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { isAbsolute } from "node:path";
import { pipeline } from "node:stream/promises";
import { describePhoto, type Runner, task, WORKING_SIDE } from "@vl/jobs/internal";
import type { BandOptions } from "@vl/node";
import { decodePicture, fullSize, type Note, onDisk, statsOf } from "@vl/node/internal";
import { ABSOLUTE_PATH, type Arrival, type Fingerprint, RELATIVE_PATH } from "../store/photo";

/** A file that is new to the index, or may have changed. */
export interface ChangedFile {
  path: string;
  key: string;
  /** Of the contents that the index has for it. */
  digest?: string;
}

type Glance = Omit<Fingerprint, "digest">;

export function glanceAt(path: string): Glance | undefined {
  const stats = statsOf(path);
  return stats?.isFile() ? { bytes: Number(stats.size), modified: `${stats.mtimeNs}` } : undefined;
}

export function looksUnchanged(path: string, stored: Glance | undefined): boolean {
  const now = glanceAt(path);
  return !!stored && stored.bytes === now?.bytes && stored.modified === now.modified;
}

export async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha256");
  await pipeline(createReadStream(onDisk(path)), hash);
  return hash.digest("hex");
}

function whyUnreadable(path: string): string {
  if (statsOf(path)) return "it is not a file";
  // Node has replaced the bytes of a command's argument that are not UTF-8.
  return path.includes("\ufffd")
    ? "its name is not UTF-8; add its folder instead"
    : "no such file or directory";
}

export async function describeFile(
  { path, key, digest }: ChangedFile,
  { band, background }: BandOptions,
  runner: Runner,
  note: Note,
): Promise<Arrival> {
  // Before the reading, so that a change during it is noticed the next time.
  const glance = glanceAt(path);
  if (!glance) throw new Error(whyUnreadable(path));
  const arrival = {
    key,
    origin: isAbsolute(path) ? ABSOLUTE_PATH : RELATIVE_PATH,
    ...glance,
    digest: await digestOf(path),
  };
  if (arrival.digest === digest) return arrival;
  const picture = await decodePicture(path, { band, background, maxSide: WORKING_SIDE, isHasty: true }, note);
  const { data, width, height, channels } = picture;
  const photo = { id: key, name: "image", image: { data, width, height, channels }, size: fullSize(picture) };
  return { ...arrival, features: (await runner.run(task(describePhoto, photo))).features };
}
