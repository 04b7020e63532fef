import type { Dirent } from "node:fs";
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

// Making it takes 10 ms, which a program that lists no folder need not spend.
let collator: Intl.Collator | undefined;

/** As a file manager orders names: slice 2 before slice 10. */
export function byName(a: string, b: string): number {
  collator ??= new Intl.Collator("en", { numeric: true });
  return collator.compare(a, b);
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(onDisk(path)).catch(() => undefined))?.isDirectory() ?? false;
}

async function entriesOf(folder: string): Promise<{ entry: Dirent<Buffer>; name: string }[]> {
  const entries = await readdir(onDisk(folder), { withFileTypes: true, encoding: "buffer" });
  return entries
    .map((entry) => ({ entry, name: nameOf(Buffer.from(entry.name)) }))
    .filter(({ name }) => !name.startsWith(".") && !HOUSEKEEPING.test(name))
    .sort((a, b) => byName(a.name, b.name));
}

/** The names of the folders that `filesIn` would enter first. */
export async function subfoldersOf(folder: string): Promise<string[]> {
  const names: string[] = [];
  for (const { entry, name } of await entriesOf(folder))
    if (!entry.isFile() && (await isFolder(join(folder, name)))) names.push(name);
  return names;
}

/** The files in a folder, to any depth and in order, but for hidden ones and housekeeping folders. */
export async function filesIn(folder: string, walk: Walk, seen: Set<string> = new Set()): Promise<string[]> {
  const real = nameOf(await realpath(onDisk(folder), { encoding: "buffer" }));
  if (seen.has(real)) return [];
  seen.add(real);
  const files: string[][] = [];
  for (const { entry, name } of await entriesOf(folder)) {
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
