// The public object: it checks arguments, and reports progress.
import { totalmem } from "node:os";
import { type Image, type Matrix, VlError } from "@vl/core";
import {
  booleanOption,
  callbackOption,
  checkIterable,
  checkObject,
  checkOptionNames,
  reject,
} from "@vl/core/authoring";
import { ASYNC_OPTION_NAMES, snapshot } from "@vl/core/authoring/workers";
import type { Collection, Hit, OriginalOption, Photo, PhotoSearchAsyncOptions, Stream } from "@vl/jobs";
import {
  checkStream,
  FEATURES_SHARE,
  knownLength,
  PHOTO_SHAPE,
  planSearch,
  workerRunner,
} from "@vl/jobs/internal";
import { imageFiles, type PathLike } from "@vl/node";
import { imageOptions, type Note, pathOf, pathsOf, warningOption } from "@vl/node/internal";
import { photoStorer, removePhotos } from "./changes";
import { isClickHouse } from "./clickhouse/location";
import { pruneFolders, type Reading, storeFiles } from "./files/add";
import { type ChangedFile, describeFile } from "./files/describe";
import { groupsOf } from "./groups";
import { openStore } from "./open-store";
import { outlineInStore, searchStore } from "./search";
import { inOrder } from "./store/intake";
import type { Arrival } from "./store/photo";
import { partOf, type Store, type Work } from "./store/store";
import type { AddFilesOptions, ChangeOptions, FilesAdded, OpenOptions, PhotoIndex, Removed } from "./types";

const CHANGE_OPTION_NAMES = ["onProgress", ...ASYNC_OPTION_NAMES] as const;
const PROGRESS_TOTAL = 1000;

function workFor(job: string, options: ChangeOptions): Work {
  const onProgress = callbackOption("onProgress", options.onProgress);
  const onShare = (share: number): void =>
    onProgress?.({ done: Math.floor(share * PROGRESS_TOTAL), total: PROGRESS_TOTAL });
  return { runner: workerRunner(job, options), onShare };
}

function idsIn(ids: string | Iterable<string>): string[] {
  if (typeof ids === "string") return [ids];
  checkIterable("ids", ids, "strings");
  return Array.from(ids, (id, at) =>
    typeof id === "string" ? id : reject("INVALID_INPUT", `ids[${at}]`, "a string", id),
  );
}

class OpenIndex implements PhotoIndex {
  readonly location: string;
  // Truly private, so that printing the index cannot show a password.
  readonly #store: Store;
  readonly #warn: Note;
  readonly #running = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined;

  constructor(store: Store, warn: Note) {
    this.location = store.name;
    this.#store = store;
    this.#warn = warn;
  }

  async #whileOpen<Result>(call: (store: Store) => Promise<Result>): Promise<Result> {
    if (this.#closing) throw new VlError("INVALID_INPUT", `${this.location}: the index has been closed`);
    const running = call(this.#store);
    this.#running.add(running);
    return running.finally(() => this.#running.delete(running));
  }

  /** Runs `change`, which has the first part of the progress, and then brings the words up to date. */
  #changing<Result>(work: Work, change: (store: Store, work: Work) => Promise<Result>): Promise<Result> {
    return this.#whileOpen(async (store) => {
      await store.checkWritable();
      const result = await change(store, partOf(work, 0, FEATURES_SHARE));
      await store.settle(partOf(work, FEATURES_SHARE, 1), false);
      work.onShare(1);
      return result;
    });
  }

  async add(photos: Stream<Photo & OriginalOption>, options: ChangeOptions = {}): Promise<{ added: number }> {
    checkStream("photos", photos, PHOTO_SHAPE);
    checkOptionNames(options, CHANGE_OPTION_NAMES);
    const length = knownLength(photos);
    const storeAll = photoStorer(photos);
    return this.#changing(workFor("add", options), async (store, work) => ({
      added: await storeAll(store, work, (done) => work.onShare(length ? done / length : 0)),
    }));
  }

  async addFiles(paths: PathLike | readonly PathLike[], options: AddFilesOptions = {}): Promise<FilesAdded> {
    const roots = pathsOf(paths);
    checkOptionNames(options, [...CHANGE_OPTION_NAMES, "exclude", "prune", "band", "background"]);
    const prune = booleanOption("prune", options.prune ?? false);
    const bands = imageOptions(options);
    const warn = this.#warn;
    return this.#changing(workFor("addFiles", options), async (store, work) => {
      const describe = (file: ChangedFile): Promise<Arrival> =>
        describeFile(file, bands, work.runner, (message) => warn(`${file.path}: ${message}`));
      let done = 0;
      const describeAll: Reading["describeAll"] = (files, take) =>
        inOrder(files, work.runner.threads + 1, describe, async (file, result) => {
          await take(file, result);
          work.onShare(++done / files.length);
        });
      const found = await imageFiles(roots, { exclude: options.exclude, onWarning: warn });
      const counts = await storeFiles(
        store,
        found,
        { describeAll, warn, onFailure: ({ message }) => warn(message) },
        work,
      );
      return { ...counts, removed: await pruneFolders(store, roots, prune, warn, work) };
    });
  }

  async remove(ids: string | Iterable<string>, options: ChangeOptions = {}): Promise<Removed> {
    const list = idsIn(ids);
    checkOptionNames(options, CHANGE_OPTION_NAMES);
    return this.#changing(workFor("remove", options), (store, work) => removePhotos(store, list, work));
  }

  async search(image: Image, options: PhotoSearchAsyncOptions = {}): Promise<Hit[]> {
    const plan = planSearch(image, options, ASYNC_OPTION_NAMES);
    const runner = workerRunner("search", options);
    return this.#whileOpen((store) => searchStore(store, { ...plan, image: snapshot(plan.image) }, runner));
  }

  async outline(hit: Hit): Promise<Matrix<Float64Array> | null> {
    checkObject("hit", hit, "a hit from search");
    return this.#whileOpen((store) => outlineInStore(store, hit));
  }

  count(): Promise<number> {
    return this.#whileOpen((store) => store.count());
  }

  async groups(options: ChangeOptions = {}): Promise<string[][]> {
    checkOptionNames(options, CHANGE_OPTION_NAMES);
    const work = workFor("groups", options);
    return this.#whileOpen((store) => groupsOf(store, this.#warn, work, totalmem() / 2));
  }

  async toCollection(): Promise<Collection> {
    return (await this.#whileOpen((store) => store.whole(workFor("toCollection", {})))).collection;
  }

  close(): Promise<void> {
    this.#closing ??= Promise.allSettled(this.#running).then(() => this.#store.close());
    return this.#closing;
  }
}

/**
 * Opens the index in an SQLite file, or at `clickhouse://HOST:PORT/DATABASE`.
 * @example
 * const index = await openPhotoIndex("photos.db", { create: true });
 * await index.addFiles("photos");
 * const [best] = await index.search(await readImage("snapshot.jpg"));
 */
export async function openPhotoIndex(location: PathLike, options: OpenOptions = {}): Promise<PhotoIndex> {
  // Any other URL is refused without being quoted, since it may hold a password.
  if (/^https?:\/\//i.test(`${location}`))
    throw new VlError("INVALID_INPUT", "location must be a path, or start with clickhouse://.");
  const text = isClickHouse(`${location}`)
    ? `${location}`
    : pathOf("location", location, "a path or a clickhouse:// URL");
  checkOptionNames(options, ["create", "onWarning"]);
  const warn = warningOption(options);
  return new OpenIndex(await openStore(text, booleanOption("create", options.create ?? false), warn), warn);
}
