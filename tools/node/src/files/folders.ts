import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { causeOf, type Note } from "../faults";

export interface Walk {
  /** Hears of each subfolder that cannot be listed, which is then passed over. */
  onUnreadable: Note;
  /** Whether to leave out a file, or a folder with all that it holds. */
  isExcluded?: (path: string) => boolean;
}

/** As a file manager orders names: slice 2 before slice 10. */
export const byName: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

/** The files in a folder, to any depth and in order, but for hidden ones. */
export async function filesIn(folder: string, walk: Walk, seen: Set<string> = new Set()): Promise<string[]> {
  const real = await realpath(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  const entries = await readdir(folder, { withFileTypes: true });
  const visible = entries.filter(({ name }) => !name.startsWith("."));
  const files: string[][] = [];
  for (const entry of visible.sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, entry.name);
    if (walk.isExcluded?.(path)) continue;
    if (entry.isDirectory() || (entry.isSymbolicLink() && (await isFolder(path)))) {
      try {
        files.push(await filesIn(path, walk, seen));
      } catch (error) {
        walk.onUnreadable(`${path}: ${causeOf(error)}`);
      }
    } else if (entry.isFile() || entry.isSymbolicLink()) {
      files.push([path]);
    }
  }
  return files.flat();
}
