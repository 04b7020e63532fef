// Brings an index up to date with files and folders.
import { about, counted, type Note, statsOf } from "@vl/node/internal";
import { filesUnder } from "../store/ids";
import { Intake } from "../store/intake";
import type { Arrival } from "../store/photo";
import type { Store, Work } from "../store/store";
import type { FilesAdded } from "../types";
import { type ChangedFile, looksUnchanged } from "./describe";

export interface Reading {
  /** Runs `describeFile` on each, and hands `take` the outcomes in order. */
  describeAll(
    files: ChangedFile[],
    take: (file: ChangedFile, result: () => Promise<Arrival>) => Promise<void>,
  ): Promise<void>;
  onFailure: (error: Error) => void;
  warn: Note;
}

/** Describes and stores the files that have changed. The caller settles the store afterwards. */
export async function storeFiles(
  store: Store,
  paths: string[],
  reading: Reading,
  work: Work,
): Promise<Omit<FilesAdded, "removed">> {
  const pathOfKey = new Map(paths.map((path) => [store.paths.keyOf(path), path]));
  const stored = new Map((await store.find([...pathOfKey.keys()])).map((photo) => [photo.key, photo]));
  const changed = [...pathOfKey]
    .filter(([key, path]) => !looksUnchanged(path, stored.get(key)))
    .map(([key, path]) => ({ path, key, digest: stored.get(key)?.digest }));
  const intake = new Intake(store, work);
  let added = 0;
  let failed = 0;
  await reading.describeAll(changed, async ({ path }, result) => {
    const arrival = await about(path, result).catch((error) => {
      work.runner.signal?.throwIfAborted();
      failed++;
      reading.onFailure(error);
    });
    if (arrival?.features) added++;
    if (arrival?.features?.frames.rows === 0)
      reading.warn(`${path}: it has no features, so no search will find it`);
    if (arrival) await intake.take(arrival);
  });
  await intake.commit();
  return { added, unchanged: pathOfKey.size - added - failed, failed };
}

/** Of the photos in the folders among `paths`, removes or warns of those whose files are gone. Gives how many it removed. */
export async function pruneFolders(
  store: Store,
  paths: string[],
  mayRemove: boolean,
  warn: Note,
  work: Work,
): Promise<number> {
  const gone = new Map<string, string>();
  for (const folder of paths.filter((path) => statsOf(path)?.isDirectory())) {
    for (const photo of await filesUnder(store, store.paths.keyOf(folder))) {
      const path = store.paths.idOf(photo);
      if (!statsOf(path)) gone.set(photo.key, path);
    }
  }
  if (gone.size === 0) return 0;
  const [example] = gone.values();
  if (mayRemove) await store.remove([...gone.keys()], work);
  else
    warn(
      `${store.name}: the files of ${counted(gone.size, "photo")} are gone, such as ${example}; \`prune\` removes such photos`,
    );
  return mayRemove ? gone.size : 0;
}
