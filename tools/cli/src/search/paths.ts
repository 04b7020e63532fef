// An index knows a photo by its path from the index's folder, so that the two can move together.
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { canonical } from "@vl/node/internal";

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

export class PhotoPaths {
  private readonly folder: string;
  private readonly known = new Map<string, string>();

  constructor(indexPath: string) {
    this.folder = dirname(canonical(indexPath));
  }

  /** Follows links only as far as they lead towards the index: one that leads away moves with the folder. */
  private settled(path: string): string {
    let settled = this.known.get(path);
    if (settled === undefined) {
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
    return relative(this.folder, this.settled(resolve(path))).replaceAll(sep, "/");
  }

  /** A path that opens the photo from here, absolute if it was added so. */
  pathOf(key: string, wasAbsolute: boolean): string {
    const path = resolve(this.folder, key);
    return wasAbsolute ? path : relative(".", path);
  }

  /** Whether the photo with this key is the file, or lies in the folder, that has the key `outer`. */
  covers(outer: string, key: string): boolean {
    return isWithin(resolve(this.folder, outer), resolve(this.folder, key));
  }
}
