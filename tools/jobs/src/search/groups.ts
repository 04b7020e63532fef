import { callbackOption, checkOptionNames, checkSynchronous } from "@vl/core/authoring";
import { all, pause, runHere, type Steps, type Task, task } from "../work/steps";
import { checkCollection } from "./collection";
import { neighboursOf } from "./neighbours";
import type { Collection, GroupAsyncOptions, GroupOptions } from "./types";

// These are searched for at once, knowing only the groups that earlier photos made.
const PHOTOS_AT_ONCE = 16;

export class Groups {
  private readonly groupOf: Map<string, string[]>;

  constructor(ids: readonly string[]) {
    this.groupOf = new Map(ids.map((id) => [id, [id]]));
  }

  membersWith(id: string): string[] {
    return this.groupOf.get(id) as string[];
  }

  join(a: string, b: string): void {
    const [small, large] = [this.membersWith(a), this.membersWith(b)].sort((p, q) => p.length - q.length);
    if (small === large) return;
    for (const id of small) {
      large.push(id);
      this.groupOf.set(id, large);
    }
  }

  /** Those of two or more, largest first. */
  list(): string[][] {
    return [...new Set(this.groupOf.values())]
      .filter((group) => group.length > 1)
      .map((group) => group.sort())
      .sort((a, b) => b.length - a.length || (a[0] < b[0] ? -1 : 1));
  }
}

export function checkGrouping(
  collection: Collection,
  options: GroupAsyncOptions,
  otherNames: readonly (keyof GroupAsyncOptions)[] = [],
): void {
  checkCollection(collection);
  checkOptionNames(options, ["featuresOf", "onProgress", ...otherNames]);
  callbackOption("onProgress", options.onProgress);
  callbackOption("featuresOf", options.featuresOf);
}

export function* groupSteps(
  collection: Collection,
  { featuresOf, onProgress }: GroupOptions,
): Steps<string[][]> {
  const { ids } = collection.index;
  const groups = new Groups(ids);
  let done = 0;
  const advance = (): void => onProgress?.({ done: ++done, total: ids.length });
  for (let first = 0; first < ids.length; first += PHOTOS_AT_ONCE) {
    const batch = ids.slice(first, first + PHOTOS_AT_ONCE);
    const searches: Task<string[]>[] = [];
    for (const [offset, id] of batch.entries()) {
      searches.push(task(neighboursOf, collection, first + offset, groups.membersWith(id), featuresOf?.(id)));
      yield* pause();
    }
    const neighbours = yield* all(searches, advance);
    for (const [offset, id] of batch.entries())
      for (const other of neighbours[offset]) groups.join(id, other);
  }
  return groups.list();
}

/**
 * The ids of photos that show the same thing, directly or through others, in groups of two or more, largest first.
 * @example for (const ids of groupPhotos(collection)) console.log(ids);
 */
export function groupPhotos(collection: Collection, options: GroupOptions = {}): string[][] {
  checkSynchronous("groupPhotos", options);
  checkGrouping(collection, options);
  return runHere(groupSteps(collection, options));
}
