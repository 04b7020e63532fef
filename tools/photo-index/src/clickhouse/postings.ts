// A photo's words under one generation are an entry. Its postings count only once its row in `entries` exists, and
// a photo with several entries counts once, so a repeated or concurrent attempt changes no score.
import { bytesOf, numbersIn } from "../store/photo";
import { inverseNormOf, raritiesOf, termsOf } from "../words/weights";
import type { Generation } from "./generation";
import { hashOf, latestRows, type PhotoRow, randomNumber } from "./photos";
import type { RowOf } from "./row-binary";
import type { Shard } from "./shard";

export interface Worded extends Pick<PhotoRow, "photo" | "key"> {
  words: Uint32Array;
}

export interface Scored extends PhotoRow {
  score: number;
  words: Uint32Array;
}

const POSTINGS = { generation: "UInt32", word: "UInt32", entry: "UInt64", weight: "Float32" } as const;
const ENTRIES = { entry: "UInt64", photo: "UInt64", key: "Text", words: "Bytes" } as const;

/** A weight has the word's rarity twice, so a query supplies only its own counts. */
function* postingsOf(
  { id, frequencies }: Generation,
  entries: (Worded & { entry: bigint })[],
): Generator<RowOf<typeof POSTINGS>> {
  for (const { entry, words } of entries) {
    const terms = termsOf(words);
    const rarities = raritiesOf(terms, frequencies, false);
    const inverseNorm = inverseNormOf(terms, rarities);
    for (const [term, word] of terms.words.entries())
      yield {
        generation: id,
        word,
        entry,
        weight: Math.sqrt(terms.counts[term]) * rarities[term] ** 2 * inverseNorm,
      };
  }
}

export async function insertEntries(shard: Shard, generation: Generation, photos: Worded[]): Promise<void> {
  const entries = photos.map((photo) => ({ ...photo, entry: randomNumber() }));
  await shard.insert("postings", POSTINGS, postingsOf(generation, entries));
  const rows = entries.map(({ entry, photo, key, words }) => ({
    generation: generation.id,
    entry,
    photo,
    key: hashOf(key),
    words: bytesOf(words),
  }));
  await shard.insert("entries", { ...ENTRIES, generation: "UInt32" }, rows);
}

/** The SQL that gives each entry's `score`. */
export function scoringOf(
  { id, frequencies }: Generation,
  queryWords: Uint32Array,
): (shard: Shard) => string {
  const terms = termsOf(queryWords);
  const inverseNorm = inverseNormOf(terms, raritiesOf(terms, frequencies, false));
  const repeated = terms.words.filter((_, term) => terms.counts[term] > 1);
  const counts = terms.counts.filter((count) => count > 1);
  const weight =
    repeated.length > 0 ? `weight * sqrt(transform(word, [${repeated}], [${counts}], 1))` : "weight";
  return (
    shard,
  ) => `SELECT entry, toFloat64(sum(${weight}) * ${inverseNorm}) AS score FROM ${shard.table("postings")}
    WHERE generation = ${id} AND word IN (${terms.words}) GROUP BY entry`;
}

/** The scored entries that are of a photo as it is now, one for each. */
async function livePhotos(shard: Shard, { id }: Generation, scores: Map<bigint, number>): Promise<Scored[]> {
  if (scores.size === 0) return [];
  const entries = await shard.select(
    ENTRIES,
    `FROM ${shard.table("entries")} WHERE generation = ${id} AND entry IN (${[...scores.keys()]})`,
  );
  const latest = await latestRows(
    shard,
    entries.map(({ key }) => key),
  );
  const live = new Map<bigint, Scored>();
  for (const { entry, photo, key, words } of entries) {
    const row = latest.get(key);
    if (row?.photo === photo)
      live.set(photo, {
        ...row,
        score: scores.get(entry) as number,
        words: numbersIn<Uint32Array>(Uint32Array, words),
      });
  }
  return [...live.values()];
}

/** At least the shard's `wanted` best photos. It asks for more while entries that do not count crowd them out. */
export async function bestOnShard(
  shard: Shard,
  generation: Generation,
  scoring: string,
  wanted: number,
): Promise<Scored[]> {
  for (let limit = Math.min(2 ** 31, Math.ceil(1.25 * wanted)); ; limit *= 4) {
    const rows = await shard.select(
      { entry: "UInt64", score: "Float64" },
      `FROM (${scoring} ORDER BY score DESC LIMIT ${limit})`,
    );
    const live = await livePhotos(shard, generation, new Map(rows.map(({ entry, score }) => [entry, score])));
    if (live.length >= wanted || rows.length < limit) return live;
  }
}
