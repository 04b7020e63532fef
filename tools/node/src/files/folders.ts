import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { causeOf, type Note } from "../faults";
import { nameOf, onDisk } from "./names";

// Where file servers, systems and photo managers keep thumbnails, snapshots and deleted files.
const HOUSEKEEPING: RegExp =
  /^(@eaDir|[#@]recycle|#snapshot|@Recently-Snapshot|@__thumb|\$RECYCLE\.BIN|RECYCLER|System Volume Information|__MACOSX|lost\+found|.+\.lrdata)$/i;

export interface Walk {
  /** Hears of each subfolder that cannot be listed, which is then passed over. */
  onUnreadable: Note;
  /** Whether to leave out a file, or a folder with all that it holds. */
  isExcluded?: (path: string) => boolean;
}

/** As a file manager orders names: slice 2 before slice 10. */
export const byName: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(onDisk(path)).catch(() => undefined))?.isDirectory() ?? false;
}

/** The files in a folder, to any depth and in order, but for hidden ones and housekeeping folders. */
export async function filesIn(folder: string, walk: Walk, seen: Set<string> = new Set()): Promise<string[]> {
  const real = nameOf(await realpath(onDisk(folder), { encoding: "buffer" }));
  if (seen.has(real)) return [];
  seen.add(real);
  const entries = await readdir(onDisk(folder), { withFileTypes: true, encoding: "buffer" });
  const named = entries.map((entry) => ({ entry, name: nameOf(Buffer.from(entry.name)) }));
  const visible = named.filter(({ name }) => !name.startsWith(".") && !HOUSEKEEPING.test(name));
  const files: string[][] = [];
  for (const { entry, name } of visible.sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, name);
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
