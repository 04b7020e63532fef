// An index in a file knows a photo by its path from the index's folder, so that the two can move together. One on
// a server knows it by its absolute path.
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { canonical } from "@vl/node/internal";
import { ABSOLUTE_PATH, PROGRAM, type StoredPhoto } from "./photo";

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

export class PhotoPaths {
  private readonly folder: string;
  private readonly isOnServer: boolean;
  private readonly known = new Map<string, string>();

  constructor(indexPath?: string) {
    this.isOnServer = indexPath === undefined;
    this.folder = indexPath === undefined ? resolve("/") : dirname(canonical(indexPath));
  }

  /** Follows links only as far as they lead towards the index: one that leads away moves with the folder. */
  private settled(path: string): string {
    let settled = this.known.get(path);
    if (settled === undefined) {
      // Links may change while a program runs, so they are remembered only until it next waits.
      if (this.known.size === 0) queueMicrotask(() => this.known.clear());
      const real = canonical(path);
      settled =
        isWithin(real, this.folder) || dirname(path) === path
          ? real
          : join(this.settled(dirname(path)), basename(path));
      this.known.set(path, settled);
    }
    return settled;
  }

  /** What the index calls a file or a folder, which need not exist. */
  keyOf(path: string): string {
    const key = this.isOnServer ? resolve(path) : relative(this.folder, this.settled(resolve(path)));
    return key.replaceAll(sep, "/");
  }

  /** A file's id is a path that opens it from here, absolute if it was added so. */
  idOf({ key, origin }: Pick<StoredPhoto, "key" | "origin">): string {
    if (origin === PROGRAM) return key;
    const path = resolve(this.folder, key);
    return origin === ABSOLUTE_PATH ? path : relative(".", path);
  }

  /** Whether the photo with this key is the file, or lies in the folder, that has the key `outer`. */
  covers(outer: string, key: string): boolean {
    return isWithin(resolve(this.folder, outer), resolve(this.folder, key));
  }
}
