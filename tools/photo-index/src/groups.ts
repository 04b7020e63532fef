// Groups an index's photos. People delete files on the strength of this, so each file is listed once, and only if
// it is still as it was indexed.
import { resolve } from "node:path";
import { groupPhotosAsync } from "@vl/jobs";
import { countFeatures, Groups } from "@vl/jobs/internal";
import { canonical, counted, type Note, statsOf } from "@vl/node/internal";
import { digestOf, looksUnchanged } from "./files/describe";
import { PROGRAM, type StoredPhoto } from "./store/photo";
import type { Store, Work } from "./store/store";

// Each worker holds the collection, and reads it again by photo.
const WORKER_BYTES_PER_FEATURE = 15;
const WORKER_BYTES = 1.5e8;

async function isAsIndexed(path: string, photo: StoredPhoto): Promise<boolean> {
  return looksUnchanged(path, photo) || (await digestOf(path).catch(() => undefined)) === photo.digest;
}

/** The same for all the names of one file: through symbolic or hard links, mounts, or another letter case. */
function identityOf(path: string): string {
  const stats = statsOf(path);
  // Some file systems number no files.
  return stats?.ino ? `${stats.dev}:${stats.ino}` : canonical(path);
}

function isFreeOfLinks(path: string): boolean {
  return canonical(path) === resolve(path);
}

async function distinctPhotos(store: Store, warn: Note): Promise<Map<string, StoredPhoto>> {
  const byIdentity = new Map<string, StoredPhoto>();
  const stale: string[] = [];
  for (const photo of await store.list("")) {
    const id = store.paths.idOf(photo);
    if (photo.origin === PROGRAM) byIdentity.set(`id ${id}`, photo);
    else if (!(await isAsIndexed(id, photo))) stale.push(id);
    else if (!byIdentity.has(identityOf(id)) || isFreeOfLinks(id)) byIdentity.set(identityOf(id), photo);
  }
  if (stale.length > 0)
    warn(
      `${store.name}: left out ${counted(stale.length, "photo")} whose files are gone or changed, such as ${stale[0]}`,
    );
  return new Map([...byIdentity.values()].map((photo) => [photo.key, photo]));
}

export async function groupsOf(
  store: Store,
  warn: Note,
  work: Work,
  memoryBudget: number,
): Promise<string[][]> {
  await store.checkWhole();
  const photos = await distinctPhotos(store, warn);
  const { collection, featuresOf } = await store.whole(work, ({ key }) => photos.has(key));
  const workerBytes = WORKER_BYTES + WORKER_BYTES_PER_FEATURE * countFeatures([...photos.values()]);
  const threads = Math.max(1, Math.min(work.runner.threads, Math.floor(memoryBudget / workerBytes)));
  const onProgress = ({ done, total }: { done: number; total: number }): void => work.onShare(done / total);
  const alike = await groupPhotosAsync(collection, {
    featuresOf,
    threads,
    signal: work.runner.signal,
    onProgress,
  });

  const ids = [...photos.values()].map((photo) => store.paths.idOf(photo));
  const groups = new Groups(ids);
  for (const [first, ...others] of alike) for (const other of others) groups.join(first, other);
  // Identical files belong together even if they have no features.
  const withDigest = new Map<string, string>();
  for (const [at, { digest }] of [...photos.values()].entries()) {
    groups.join(withDigest.get(digest) ?? ids[at], ids[at]);
    withDigest.set(digest, ids[at]);
  }
  return groups.list();
}
