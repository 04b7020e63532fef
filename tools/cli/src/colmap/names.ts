// COLMAP's list of matches ends a name at its first space, so such photos need other names.
import { copyFile, lstat, mkdir, rm, symlink } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";

export interface Photo {
  path: string;
  /** As COLMAP knows it. */
  name: string;
}

export function photosOf(folder: string, paths: string[]): { photos: Photo[]; areRenamed: boolean } {
  const names = paths.map((path) => relative(folder, path).replaceAll(sep, "/"));
  const taken = new Set(names);
  const photos = paths.map((path, index) => {
    let name = names[index];
    if (!/\s/.test(name)) return { path, name };
    for (name = name.replace(/\s/g, "_"); taken.has(name); ) name = name.replace(/\.[^.]*$/, "_$&");
    taken.add(name);
    return { path, name };
  });
  return { photos, areRenamed: photos.some(({ name }, index) => name !== names[index]) };
}

/** Puts each photo into `folder` under its name: as a link, or as a copy where links are not allowed. */
export async function linkPhotos(folder: string, photos: Photo[]): Promise<void> {
  for (const { path, name } of photos) {
    const link = join(folder, name);
    await mkdir(dirname(link), { recursive: true });
    await symlink(resolve(path), link).catch(async (error) => {
      if (error.code !== "EEXIST") return copyFile(path, link);
      if (!(await lstat(link)).isSymbolicLink())
        throw new Error(`${link} is in the way of a link to ${path}`);
      await rm(link);
      await symlink(resolve(path), link);
    });
  }
}

/** A word that a shell takes as it is. */
export function shellWord(word: string): string {
  const path = word.startsWith("-") ? `./${word}` : word;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
