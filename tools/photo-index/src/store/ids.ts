// From the ids and paths that a user gives to the photos that a store has.
import { PROGRAM, type StoredPhoto } from "./photo";
import type { Store } from "./store";

/** The files in the folder that has this key, at any depth. */
export async function filesUnder(store: Store, folder: string): Promise<StoredPhoto[]> {
  // The keys of files in the index's own folder, or in one above it, share no prefix.
  const prefix = /(^|\/)(\.\.)?$/.test(folder) ? "" : `${folder}/`;
  const listed = await store.list(prefix);
  return listed.filter(({ key, origin }) => origin !== PROGRAM && store.paths.covers(folder, key));
}

/** For each id, the photo that a search would give it to. */
export async function photosWithIds(store: Store, ids: string[]): Promise<(StoredPhoto | undefined)[]> {
  // An empty word is more likely an unset variable than a name for the current folder.
  const fileKeys = ids.map((id) => (id === "" || id.includes("\0") ? id : store.paths.keyOf(id)));
  const found = new Map(
    (await store.find([...new Set([...ids, ...fileKeys])])).map((photo) => [photo.key, photo]),
  );
  return ids.map((id, at) => {
    const own = found.get(id);
    const file = found.get(fileKeys[at]);
    if (own?.origin === PROGRAM) return own;
    return file?.origin === PROGRAM ? undefined : file;
  });
}

/** The files that a path names or holds. macOS and Linux may write one accented name in different Unicode forms. */
export async function filesAt(store: Store, path: string): Promise<StoredPhoto[]> {
  if (path === "" || path.includes("\0")) return [];
  const key = store.paths.keyOf(path);
  const exact = await filesUnder(store, key);
  const firstAccent = key.search(/\P{ASCII}/u);
  if (exact.length > 0 || firstAccent < 0) return exact;
  // The letter before a combining accent changes with it.
  const listed = await store.list(key.slice(0, Math.max(0, firstAccent - 1)));
  return listed.filter(
    (photo) => photo.origin !== PROGRAM && store.paths.covers(key.normalize(), photo.key.normalize()),
  );
}
