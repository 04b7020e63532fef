// The derived data of one file, as this process knows it.
import type { SearchOptions } from "@vl/jobs";
import { type QueryView, type QueryWords, wordsOfView } from "@vl/jobs/internal";
import type { PhotoPaths } from "../store/paths";
import type { Work } from "../store/store";
import { type Candidate, wantedFor } from "../words/candidates";
import { isOutgrown } from "../words/vocabulary";
import type { Connection } from "./connection";
import { type CountedGeneration, currentId, growthOf, readGeneration, wordsOfSerial } from "./generation";
import { awaitLease, type Lease, withLease } from "./lease";
import { vacuum } from "./open";
import { hasFeatures, photoWithSerial, placesOf } from "./photos";
import { retrain } from "./retrain";
import { abandonDerivedTables, emptyDerivedTables, SCHEMA_VERSION, versionOf } from "./schema";
import { bestScores, type TailCache } from "./score";
import { Damage, isDamage } from "./seal";
import { addMissingWords, flushAndMerge, lacksWords, needsUpkeep, sweep } from "./upkeep";

export interface Shortlist {
  query: QueryWords;
  candidates: Candidate[];
}

export class Derived {
  private readonly connection: Connection;
  private cached: CountedGeneration | undefined;
  private tail: TailCache = new Map();

  constructor(connection: Connection) {
    this.connection = connection;
  }

  private remember(generation: CountedGeneration | undefined): void {
    this.cached = generation;
    this.tail = new Map();
  }

  /** Within a transaction. */
  current(): CountedGeneration | undefined {
    const id = versionOf(this.connection) === SCHEMA_VERSION ? currentId(this.connection) : undefined;
    if (id !== this.cached?.id) this.remember(id === undefined ? id : readGeneration(this.connection, id));
    return this.cached;
  }

  /** Within a transaction. Undefined without a vocabulary. */
  shortlist(view: QueryView, ranking: Required<SearchOptions>, paths: PhotoPaths): Shortlist | undefined {
    const { connection } = this;
    const generation = this.current();
    if (!generation) return undefined;
    const query = wordsOfView(generation.vocabulary, view);
    const best = bestScores(connection, generation, this.tail, query.words, wantedFor(ranking));
    const candidates = best.map(({ serial, score }, rank): Candidate => {
      const photo = photoWithSerial(connection, serial);
      if (!photo) throw new Damage("a mark of removal is missing");
      if (rank >= ranking.verify) return { id: paths.idOf(photo), score };
      const placed = placesOf(connection, serial);
      const words = this.tail.get(serial)?.words ?? wordsOfSerial(connection, generation, serial);
      return { id: paths.idOf(photo), score, evidence: placed && words && { ...placed, words } };
    });
    return { query, candidates };
  }

  /** Whether there is a current generation, and `test` is true of it. */
  private holds(test: (connection: Connection, id: number) => boolean): boolean {
    const id = currentId(this.connection);
    return id !== undefined && test(this.connection, id);
  }

  private lacksVocabulary(): boolean {
    return currentId(this.connection) === undefined && hasFeatures(this.connection);
  }

  private needsTraining(): boolean {
    const id = currentId(this.connection);
    return id === undefined ? hasFeatures(this.connection) : isOutgrown(growthOf(this.connection, id));
  }

  /** An outgrown vocabulary still answers, so only the lack of one is worth waiting for another run. */
  private async trainIfDue(work: Work): Promise<void> {
    const { connection } = this;
    const { signal } = work.runner;
    const train = async (lease: Lease): Promise<void> => {
      if (await lease.read(() => this.needsTraining())) this.remember(await retrain(lease, work));
    };
    if (!(await connection.read(() => this.needsTraining(), signal))) return;
    do {
      if (!(await withLease(connection, signal, train)))
        await awaitLease(connection, signal, () => !this.lacksVocabulary());
    } while (await connection.read(() => this.lacksVocabulary(), signal));
  }

  async settle(work: Work, areMoreComing: boolean): Promise<void> {
    const { connection } = this;
    const { signal } = work.runner;
    if (!areMoreComing) await this.trainIfDue(work);
    // A removal seldom leaves anything to do, and then the vocabulary need not even be loaded.
    const generation = await connection.read(
      () => (this.holds(lacksWords) ? this.current() : undefined),
      signal,
    );
    if (generation) await addMissingWords(connection, generation, work);
    if (!(await connection.read(() => this.holds(needsUpkeep), signal))) return;
    await withLease(connection, signal, async (lease) => {
      const current = await lease.read(() => this.current());
      if (current) await flushAndMerge(lease, current);
      await sweep(lease);
    });
  }

  /** Empties the derived tables, for `settle` to fill again. */
  async discard(): Promise<void> {
    const { connection } = this;
    this.remember(undefined);
    try {
      await connection.write(() => emptyDerivedTables(connection));
    } catch (error) {
      if (!isDamage(error)) throw error;
      await connection.write(() => abandonDerivedTables(connection));
      await vacuum(connection);
    }
  }
}
