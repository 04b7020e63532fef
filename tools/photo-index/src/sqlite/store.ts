// An index in one SQLite file.
import type { Collection, Hit, SearchOptions } from "@vl/jobs";
import { hitsForView, type QueryView } from "@vl/jobs/internal";
import { causeOf, type Note } from "@vl/node/internal";
import { PhotoPaths } from "../store/paths";
import type { Arrival, StoredPhoto } from "../store/photo";
import { inBatches, type Store, type Whole, type Work } from "../store/store";
import { verifiedHits } from "../words/candidates";
import { collectionFromScratch, collectionFromWords } from "./collection";
import type { Connection } from "./connection";
import { Derived } from "./derived";
import { growthOf } from "./generation";
import { type OpenFile, openFile } from "./open";
import {
  clearRemnants,
  deletePhoto,
  featuresOf,
  hasFeatures,
  type PhotoRow,
  photosStartingWith,
  photoWithKey,
  placesOf,
  putPhoto,
} from "./photos";
import { isDamage } from "./seal";

const KEYS_PER_READ = 4096;
const PHOTOS_PER_DELETE = 256;

class SqliteStore implements Store {
  readonly name: string;
  readonly paths: PhotoPaths;
  private readonly connection: Connection;
  private readonly isWritable: boolean;
  private readonly derived: Derived;
  private repairs = 0;
  /** What answers for a read-only file without usable words, and the state of the file that it is of. */
  private standIn: { state: number; collection: Collection } | undefined;

  constructor(path: string, { connection, isWritable }: OpenFile) {
    this.name = path;
    this.paths = new PhotoPaths(path);
    this.connection = connection;
    this.isWritable = isWritable;
    this.derived = new Derived(connection);
  }

  async checkWritable(): Promise<void> {
    if (!this.isWritable) throw new Error("it or its folder is read-only");
  }

  /** If `step` finds the derived data damaged, that is made again from the features. */
  private async repairing<T>(work: Work, step: () => Promise<T>): Promise<T> {
    const repairsBefore = this.repairs;
    try {
      return await step();
    } catch (error) {
      if (!isDamage(error) || !this.isWritable) throw error;
      // Calls that run at once may all meet the same damage.
      if (this.repairs === repairsBefore) {
        this.repairs++;
        this.connection.note(
          `its words are damaged (${causeOf(error)}), and are being rebuilt from its features`,
        );
        await this.derived.discard();
      }
      await this.derived.settle(work, false);
      return step();
    }
  }

  /** What `step` makes of the stored words, which are made first if need be. Undefined if there can be none. */
  private async fromWords<T>(work: Work, step: () => Promise<T | undefined>): Promise<T | undefined> {
    if (this.isWritable)
      return this.repairing(work, async () => {
        const result = await step();
        if (result !== undefined) return result;
        await this.derived.settle(work, false);
        return step();
      });
    return step().catch((error) => {
      if (!isDamage(error)) throw error;
      if (!this.standIn)
        this.connection.note(
          `its words are damaged (${causeOf(error)}), and it is read-only, so it opens slowly`,
        );
      return undefined;
    });
  }

  private withIds(collection: Collection, photos: PhotoRow[]): Collection {
    const idOfKey = new Map(photos.map((photo) => [photo.key, this.paths.idOf(photo)]));
    const ids = collection.index.ids.map((key) => idOfKey.get(key) as string);
    return { ...collection, index: { ...collection.index, ids } };
  }

  private readStandIn(): Collection {
    const { connection } = this;
    const state = connection.value("PRAGMA data_version");
    if (this.standIn?.state !== state) {
      const photos = photosStartingWith(connection, "");
      this.standIn = { state, collection: this.withIds(collectionFromScratch(connection, photos), photos) };
    }
    return this.standIn.collection;
  }

  count(): Promise<number> {
    return this.connection.read(() => this.connection.value("SELECT count(*) FROM photos"));
  }

  async find(keys: string[]): Promise<PhotoRow[]> {
    const found: PhotoRow[][] = [];
    for (const batch of inBatches(keys, KEYS_PER_READ))
      found.push(
        await this.connection.read(() => batch.flatMap((key) => photoWithKey(this.connection, key) ?? [])),
      );
    return found.flat();
  }

  list(prefix: string): Promise<StoredPhoto[]> {
    return this.connection.read(() => photosStartingWith(this.connection, prefix));
  }

  sizeOf(key: string): Promise<{ width: number; height: number } | undefined> {
    return this.connection.read(() =>
      placesOf(this.connection, photoWithKey(this.connection, key)?.serial ?? 0),
    );
  }

  private change<Item>(
    items: Item[],
    apply: (connection: Connection, item: Item) => void,
    work: Work,
  ): Promise<void> {
    const applyAll = (): void => {
      for (const item of items) apply(this.connection, item);
    };
    return this.repairing(work, () => this.connection.write(applyAll, work.runner.signal));
  }

  put(arrivals: Arrival[], work: Work): Promise<void> {
    return this.change(arrivals, putPhoto, work);
  }

  async remove(keys: string[], work: Work): Promise<void> {
    const serials = (await this.find(keys)).map(({ serial }) => serial);
    for (const batch of inBatches(keys, PHOTOS_PER_DELETE)) await this.change(batch, deletePhoto, work);
    await this.connection.write(() => clearRemnants(this.connection, serials));
  }

  settle(work: Work, areMoreComing: boolean): Promise<void> {
    return this.repairing(work, () => this.derived.settle(work, areMoreComing));
  }

  async lookUp(view: QueryView, ranking: Required<SearchOptions>, work: Work): Promise<Hit[]> {
    const { connection } = this;
    const { signal } = work.runner;
    const shortlist = await this.fromWords(work, () =>
      connection.read(() => this.derived.shortlist(view, ranking, this.paths), signal),
    );
    if (shortlist) return verifiedHits(shortlist.candidates, shortlist.query, view);
    const collection = await connection.read(
      () => (hasFeatures(connection) ? this.readStandIn() : undefined),
      signal,
    );
    return collection ? hitsForView(collection, view, ranking) : [];
  }

  async checkWhole(): Promise<void> {}

  async whole(work: Work, isWanted: (photo: StoredPhoto) => boolean = () => true): Promise<Whole> {
    const { connection } = this;
    const photos = (await connection.read(() => photosStartingWith(connection, ""))).filter(isWanted);
    const fromStoredWords = async (): Promise<Collection | undefined> => {
      const current = await connection.read(() => {
        const generation = this.derived.current();
        return generation && { generation, ...growthOf(connection, generation.id) };
      });
      return current && collectionFromWords(connection, current.generation, photos, current.untrained);
    };
    const isStillThere = ({ key, serial }: PhotoRow): boolean =>
      photoWithKey(connection, key)?.serial === serial;
    const collection =
      (await this.fromWords(work, fromStoredWords)) ??
      (await connection.read(() => collectionFromScratch(connection, photos.filter(isStillThere))));
    const serialOf = new Map(photos.map((photo) => [this.paths.idOf(photo), photo.serial]));
    return {
      collection: this.withIds(collection, photos),
      featuresOf: (id) => connection.readNow(() => featuresOf(connection, serialOf.get(id) ?? 0)),
    };
  }

  async close(): Promise<void> {
    this.connection.close();
  }
}

export async function openSqliteStore(path: string, mayCreate: boolean, note: Note): Promise<Store> {
  return new SqliteStore(path, await openFile(path, mayCreate, note));
}
