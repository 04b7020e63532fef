// An index on ClickHouse servers, sharded by photo. Each request goes to every shard that it concerns, and fails
// if any of them does.
import { VlError } from "@vl/core";
import type { Hit, PhotoFeatures, SearchOptions } from "@vl/jobs";
import { MOST_TRAINING_FEATURES, type QueryView, wordsOfView } from "@vl/jobs/internal";
import { PhotoPaths } from "../store/paths";
import { type Arrival, escaped, type StoredPhoto } from "../store/photo";
import type { Store, Whole, Work } from "../store/store";
import { type Candidate, verifiedHits, wantedFor } from "../words/candidates";
import { isOutgrown, wordsOf } from "../words/vocabulary";
import { openShards } from "./cluster";
import {
  dropOthers,
  type Generation,
  latestPublished,
  markCaughtUp,
  numberOf,
  publishedId,
  readGeneration,
} from "./generation";
import type { Location } from "./location";
import {
  commit,
  hashOf,
  insertFeatures,
  latestRows,
  NO_PHOTO,
  type PhotoRow,
  photosWhere,
  placesOf,
  randomNumber,
  shardNumberOf,
  totalsOf,
  versionAfter,
} from "./photos";
import { bestOnShard, insertEntries, scoringOf } from "./postings";
import { literal, onEach, type Shard } from "./shard";
import { catchUp, purge, retrain } from "./upkeep";

type Current = { generation: Generation; isCaughtUp: boolean } | undefined;

class ClickHouseStore implements Store {
  readonly name: string;
  readonly paths: PhotoPaths = new PhotoPaths();
  private readonly shards: Shard[];
  private cached: Generation | undefined;
  private hasRetired = false;

  constructor(name: string, shards: Shard[]) {
    this.name = name;
    this.shards = shards;
  }

  private async current(): Promise<Current> {
    const [first] = this.shards;
    const { number, isCaughtUp } = await latestPublished(first);
    if (number === 0) return undefined;
    const id = await publishedId(first, number);
    const generation = this.cached?.id === id ? this.cached : await readGeneration(first, id);
    if (!generation && (await latestPublished(first)).number === number)
      throw new Error("its vocabulary is missing");
    this.cached = generation;
    return generation ? { generation, isCaughtUp } : this.current();
  }

  /** Runs `work` on each shard, with the items that belong there. */
  private byShard<Item extends { key: string }, Result>(
    items: Item[],
    work: (shard: Shard, own: Item[]) => Promise<Result>,
  ): Promise<Result[]> {
    const numbers = items.map(({ key }) => shardNumberOf(key, this.shards.length));
    return onEach(this.shards, (shard, number) =>
      work(
        shard,
        items.filter((_, at) => numbers[at] === number),
      ),
    );
  }

  private async totals(): Promise<{ photos: number; features: number }> {
    const each = await onEach(this.shards, totalsOf);
    return each.reduce((a, b) => ({ photos: a.photos + b.photos, features: a.features + b.features }));
  }

  async checkWritable(): Promise<void> {}

  async count(): Promise<number> {
    return (await this.totals()).photos;
  }

  async find(keys: string[]): Promise<PhotoRow[]> {
    const found = await this.byShard(
      keys.map((key) => ({ key })),
      (shard, own) =>
        latestRows(
          shard,
          own.map(({ key }) => hashOf(key)),
        ),
    );
    return found.flatMap((rows) => [...rows.values()]).filter(({ photo }) => photo !== NO_PHOTO);
  }

  async list(prefix: string): Promise<StoredPhoto[]> {
    const start = escaped(prefix);
    const condition = start ? `substring(id, 1, ${Buffer.byteLength(start)}) = ${literal(start)}` : "1";
    return (await onEach(this.shards, (shard) => photosWhere(shard, condition))).flat();
  }

  async sizeOf(key: string): Promise<{ width: number; height: number } | undefined> {
    const [row] = await this.find([key]);
    return (
      row && (await placesOf(this.shards[shardNumberOf(key, this.shards.length)], [row.photo])).get(row.photo)
    );
  }

  private async putOn(
    shard: Shard,
    arrivals: Arrival[],
    generation: Generation | undefined,
    { runner }: Work,
  ): Promise<void> {
    const latest = await latestRows(
      shard,
      arrivals.map(({ key }) => hashOf(key)),
    );
    const touched: PhotoRow[] = [];
    const fresh: (PhotoRow & { features: PhotoFeatures })[] = [];
    for (const { features, ...arrival } of arrivals) {
      const old = latest.get(hashOf(arrival.key));
      const version = versionAfter(old);
      if (old?.digest === arrival.digest) touched.push({ ...old, modified: arrival.modified, version });
      else if (features)
        fresh.push({ ...arrival, features, version, photo: randomNumber(), count: features.frames.rows });
      if (old && old.digest !== arrival.digest) this.hasRetired = true;
    }
    await insertFeatures(shard, fresh);
    if (generation) {
      const words = await wordsOf(
        generation.vocabulary,
        fresh.map(({ features }) => features),
        runner,
        fresh.length,
      );
      await insertEntries(
        shard,
        generation,
        fresh.map((photo, at) => ({ ...photo, words: words[at] })),
      );
    }
    await commit(shard, [...touched, ...fresh]);
  }

  async put(arrivals: Arrival[], work: Work): Promise<void> {
    const generation = (await this.current())?.generation;
    await this.byShard(arrivals, (shard, own) => this.putOn(shard, own, generation, work));
    // A training that ended meanwhile may have missed these photos. One that ends later will catch them up itself.
    const after = (await this.current())?.generation;
    if (after && after.id !== generation?.id) await catchUp(this.shards, after, work);
  }

  async remove(keys: string[]): Promise<void> {
    const blank = { photo: NO_PHOTO, count: 0, bytes: 0, modified: "", digest: "" };
    const removals = (await this.find(keys)).map((old) => ({ ...old, ...blank, version: versionAfter(old) }));
    await this.byShard(removals, commit);
    this.hasRetired = true;
  }

  /** A vocabulary from a full sample is never replaced: that would take every photo through one machine. */
  private async needsTraining(generation: Generation | undefined, areMoreComing: boolean): Promise<boolean> {
    const trained = generation?.features ?? 0;
    if (trained >= MOST_TRAINING_FEATURES) return false;
    const { features } = await this.totals();
    if (features === 0 || features >= MOST_TRAINING_FEATURES) return features > 0;
    return !areMoreComing && isOutgrown({ trained, untrained: features - trained, features });
  }

  async settle(work: Work, areMoreComing: boolean): Promise<void> {
    let current = await this.current();
    const needsTraining = await this.needsTraining(current?.generation, areMoreComing);
    if (needsTraining) {
      await retrain(this.shards, current ? numberOf(current.generation) + 1 : 1, work);
      current = await this.current();
    }
    if (current && (needsTraining || !current.isCaughtUp)) await this.finishSwitch(current.generation, work);
    if (areMoreComing || !this.hasRetired) return;
    this.hasRetired = false;
    await onEach(this.shards, purge);
  }

  private async finishSwitch(generation: Generation, work: Work): Promise<void> {
    await catchUp(this.shards, generation, work);
    await dropOthers(this.shards, generation);
    await markCaughtUp(this.shards[0], generation);
  }

  private async candidatesFor(
    generation: Generation,
    words: Uint32Array,
    ranking: Required<SearchOptions>,
  ): Promise<Candidate[]> {
    const wanted = wantedFor(ranking);
    const scoring = scoringOf(generation, words);
    const lists = await onEach(this.shards, (shard) =>
      bestOnShard(shard, generation, scoring(shard), wanted),
    );
    const best = lists
      .flat()
      .sort((a, b) => b.score - a.score || (a.key < b.key ? -1 : 1))
      .slice(0, wanted);
    const places = await this.byShard(best.slice(0, ranking.verify), (shard, own) =>
      placesOf(
        shard,
        own.map(({ photo }) => photo),
      ),
    );
    const placedOf = new Map(places.flatMap((each) => [...each]));
    return best.map((photo) => {
      const placed = placedOf.get(photo.photo);
      return {
        id: this.paths.idOf(photo),
        score: photo.score,
        evidence: placed && { ...placed, words: photo.words },
      };
    });
  }

  async lookUp(view: QueryView, ranking: Required<SearchOptions>, work: Work): Promise<Hit[]> {
    // After a run that was killed, or beside one that is still at work, some photos have no words yet.
    let current = await this.current();
    if (!current?.isCaughtUp) await this.settle(work, false);
    if (!current?.isCaughtUp) current = await this.current();
    if (!current || view.frames.rows === 0) return [];
    const { generation } = current;
    const query = wordsOfView(generation.vocabulary, view);
    const candidates = await this.candidatesFor(generation, query.words, ranking);
    const wasReplaced = (await latestPublished(this.shards[0])).number !== numberOf(generation);
    return wasReplaced ? this.lookUp(view, ranking, work) : verifiedHits(candidates, query, view);
  }

  async checkWhole(): Promise<void> {
    await this.whole();
  }

  whole(): Promise<Whole> {
    throw new VlError(
      "INVALID_INPUT",
      "only an SQLite index can be grouped or exported, since that holds all its photos in memory",
    );
  }

  async close(): Promise<void> {
    await onEach(this.shards, (shard) => shard.close());
  }
}

export async function openClickHouseStore(location: Location, mayCreate: boolean): Promise<Store> {
  return new ClickHouseStore(location.name, await openShards(location, mayCreate));
}
