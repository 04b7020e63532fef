// `vl search add` and `vl search remove`.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { isAbsolute } from "node:path";
import { pipeline } from "node:stream/promises";
import { tic } from "@vl/core";
import { photoFeatures } from "@vl/jobs";
import { about, counted, fullSize, statsOf } from "@vl/node/internal";
import { bytesForPicture } from "../each-picture";
import { reportFailure, warn } from "../failure";
import type { ImageFlags } from "../images/flags";
import { readPicture } from "../images/read";
import { findImages } from "../io/inputs";
import { withProgress } from "../progress";
import { duration, report } from "../report";
import { type SpreadFlags, spread } from "../tasks/spread";
import { defineTask, type Task } from "../tasks/task";
import { type Arrival, type Fingerprint, openStore, type Store } from "./store";

export interface AddFlags extends ImageFlags, SpreadFlags {
  prune?: boolean;
  json?: boolean;
}

interface Candidate {
  path: string;
  key: string;
  /** Of the contents that the index has for it. */
  digest?: string;
}

// The size at which a collection describes a photo, and what that takes.
const MAX_SIDE = 640;
const BYTES_PER_PIXEL = 30;
// A kill loses at most this much work.
const SECONDS_PER_COMMIT = 0.5;

function glanceAt(path: string): Omit<Fingerprint, "digest"> | undefined {
  const stats = statsOf(path);
  return stats?.isFile() ? { bytes: Number(stats.size), modified: `${stats.mtimeNs}` } : undefined;
}

const describeTask: Task<Candidate, ImageFlags, Arrival> = defineTask({
  name: "search add",
  bytes: ({ path }) => bytesForPicture(path, { maxSide: MAX_SIDE }, BYTES_PER_PIXEL),
  async run({ path, key, digest: known }, { band, background }) {
    // Before the reading, so that a change during it is noticed the next time.
    const glance = glanceAt(path);
    if (!glance) throw new Error(statsOf(path) ? "it is not a file" : "no such file or directory");
    const hash = createHash("sha256");
    await pipeline(createReadStream(path), hash);
    const arrival = { key, isAbsolute: isAbsolute(path), ...glance, digest: hash.digest("hex") };
    if (arrival.digest === known) return arrival;
    const picture = await readPicture(path, { band, background, maxSide: MAX_SIDE, isHasty: true });
    return { ...arrival, features: photoFeatures(picture, { original: fullSize(picture) }) };
  },
});

async function finish(store: Store): Promise<number> {
  await withProgress("Words", (onProgress) => store.finish(onProgress));
  return store.photos().length;
}

/** Describes and stores the photos that have changed. */
async function storePhotos(
  store: Store,
  paths: string[],
  flags: AddFlags,
): Promise<Record<"added" | "unchanged" | "failed", number>> {
  const stored = new Map(store.photos().map((photo) => [photo.key, photo]));
  const pathOfKey = new Map(paths.map((path) => [store.paths.keyOf(path), path]));
  const candidates = [...pathOfKey].flatMap(([key, path]): Candidate[] => {
    const [old, now] = [stored.get(key), glanceAt(path)];
    return old && old.bytes === now?.bytes && old.modified === now.modified
      ? []
      : [{ path, key, digest: old?.digest }];
  });
  const waiting: Arrival[] = [];
  let [added, failed, sinceCommit] = [0, 0, tic()];
  await spread(describeTask, candidates, flags, { ...flags, label: "Photos" }, async ({ path }, result) => {
    const arrival = await about(path, result).catch(reportFailure);
    if (!arrival) return ++failed;
    waiting.push(arrival);
    if (arrival.features) added++;
    if (arrival.features?.frames.rows === 0) warn(`${path}: it has no features, so no search will find it`);
    if (sinceCommit() < SECONDS_PER_COMMIT) return;
    await store.put(waiting.splice(0));
    sinceCommit = tic();
  });
  if (waiting.length > 0) await store.put(waiting);
  return { added, unchanged: pathOfKey.size - added - failed, failed };
}

export async function add(index: string, paths: string[], flags: AddFlags): Promise<void> {
  const toc = tic();
  const store = await openStore(index, true);
  const found = (await findImages(paths)).map(({ path }) => path);
  const { added, unchanged, failed } = await storePhotos(store, found, flags);
  const folders = paths.filter((path) => statsOf(path)?.isDirectory()).map((path) => store.paths.keyOf(path));
  const gone = store
    .photos()
    .filter(
      (photo) =>
        folders.some((folder) => store.paths.covers(folder, photo.key)) && !statsOf(store.pathOf(photo)),
    );
  if (gone.length > 0 && flags.prune) await store.remove(gone.map(({ key }) => key));
  else if (gone.length > 0)
    warn(
      `${index}: the files of ${counted(gone.length, "photo")} are gone, such as ${store.pathOf(gone[0])}; --prune removes such photos`,
    );
  const removed = flags.prune ? gone.length : 0;
  const photos = await finish(store);
  const others = Object.entries({ unchanged, unreadable: failed, removed })
    .filter(([, count]) => count > 0)
    .map(([what, count]) => `, ${count.toLocaleString("en-US")} ${what}`);
  await report(
    flags.json,
    { index, added, unchanged, failed, removed, photos },
    `${index}: added ${counted(added, "photo")}${others.join("")}, in ${duration(toc())}; it holds ${counted(photos, "photo")}`,
  );
}

export async function remove(index: string, paths: string[], flags: { json?: boolean }): Promise<void> {
  const store = await openStore(index);
  const stored = new Set(store.photos().map(({ key }) => key));
  const keys = new Set<string>();
  for (const path of paths) {
    const outer = store.paths.keyOf(path);
    // An empty word is more likely an unset variable than a wish to remove everything.
    const covered = stored.has(outer)
      ? [outer]
      : [...stored].filter((key) => path && store.paths.covers(outer, key));
    if (covered.length === 0) reportFailure(`${path}: it is not in ${index}`);
    for (const key of covered) keys.add(key);
  }
  await store.remove([...keys]);
  const photos = await finish(store);
  await report(
    flags.json,
    { index, removed: keys.size, photos },
    `${index}: removed ${counted(keys.size, "photo")}; it holds ${counted(photos, "photo")}`,
  );
}
