// The vocabulary, on the first shard. Several machines may train one at once; creating a view with the next
// number succeeds for only one of them, and that publishes it.
import { randomInt } from "node:crypto";
import { decodeHikmeans, encodeHikmeans, type HikmeansModel } from "@vl/hikmeans";
import { bytesOf, numbersIn } from "../store/photo";
import type { Frequencies } from "../words/weights";
import { onEach, type Shard } from "./shard";

export interface Generation {
  /** Its number times `IDS_PER_NUMBER`, plus a random part. */
  id: number;
  vocabulary: HikmeansModel;
  frequencies: Frequencies;
  /** How many features the index had at its training. */
  features: number;
}

export interface Published {
  /** From 1; 0 if there is none yet. */
  number: number;
  /** Whether the photos that came during its training have been given their words. */
  isCaughtUp: boolean;
}

const IDS_PER_NUMBER = 2 ** 22;
const PART_BYTES = 2 ** 20;
// The tree's parts follow these two.
const SUMMARY_PART = 0;
const FREQUENCIES_PART = 1;
const PARTS = { part: "UInt32", bytes: "Bytes" } as const;

export function newId(number: number): number {
  return number * IDS_PER_NUMBER + randomInt(IDS_PER_NUMBER);
}

export function numberOf({ id }: Pick<Generation, "id">): number {
  return Math.floor(id / IDS_PER_NUMBER);
}

export async function latestPublished(first: Shard): Promise<Published> {
  const tables = await first.tables();
  if (!tables.includes("layout")) throw new Error("it has been deleted");
  const number = Math.max(0, ...tables.map((name) => Number(/^generation_(\d+)$/.exec(name)?.[1] ?? 0)));
  return { number, isCaughtUp: tables.includes(`caught_up_${number}`) };
}

export async function publishedId(first: Shard, number: number): Promise<number> {
  const [{ id }] = await first.select({ id: "UInt32" }, `FROM ${first.table(`generation_${number}`)}`);
  return id;
}

/** Undefined if a later generation has replaced it meanwhile. */
export async function readGeneration(first: Shard, id: number): Promise<Generation | undefined> {
  const rows = await first.select(PARTS, `FROM ${first.table("vocabulary")} WHERE generation = ${id}`);
  if (rows.length === 0) return undefined;
  const parts = rows.sort((a, b) => a.part - b.part).map(({ bytes }) => bytes);
  const { photos, features } = JSON.parse(bytesOf(parts[SUMMARY_PART]).toString());
  const counts = numbersIn<Uint32Array>(Uint32Array, parts[FREQUENCIES_PART]);
  const vocabulary = decodeHikmeans(Buffer.concat(parts.slice(FREQUENCIES_PART + 1)));
  return { id, vocabulary, features, frequencies: { photos, counts } };
}

/** If another machine was first with this number, its generation stands. */
export async function publish(
  first: Shard,
  { id, vocabulary, frequencies, features }: Generation,
): Promise<void> {
  const tree = encodeHikmeans(vocabulary);
  const parts: Uint8Array[] = [
    Buffer.from(JSON.stringify({ photos: frequencies.photos, features })),
    bytesOf(frequencies.counts),
  ];
  for (let at = 0; at < tree.length; at += PART_BYTES) parts.push(tree.subarray(at, at + PART_BYTES));
  await first.insert(
    "vocabulary",
    { ...PARTS, generation: "UInt32" },
    parts.map((bytes, part) => ({ generation: id, part, bytes })),
  );
  await createOnce(first, `generation_${numberOf({ id })}`, `toUInt32(${id}) AS id`);
}

export function markCaughtUp(first: Shard, generation: Generation): Promise<void> {
  return createOnce(first, `caught_up_${numberOf(generation)}`, "1 AS done");
}

async function createOnce(first: Shard, name: string, column: string): Promise<void> {
  try {
    await first.command(`CREATE VIEW IF NOT EXISTS ${first.table(name)} AS SELECT ${column}`);
  } catch (error) {
    if (!/right now|already exists/.test((error as Error).message)) throw error;
  }
}

/** Drops the data of earlier generations, and of those that lost to the current one. */
export async function dropOthers(shards: Shard[], current: Generation): Promise<void> {
  await onEach(shards, async (shard) => {
    for (const table of ["postings", "entries", "vocabulary"]) {
      const where = `active AND database = '${shard.database}' AND table = 'vl_${table}'`;
      const parts = await shard.select({ partition: "Text" }, `FROM system.parts WHERE ${where}`);
      for (const id of new Set(parts.map(({ partition }) => Number(partition))))
        if (id !== current.id && numberOf({ id }) <= numberOf(current))
          await shard.command(`ALTER TABLE ${shard.table(table)} DROP PARTITION ${id}`);
    }
  });
}
