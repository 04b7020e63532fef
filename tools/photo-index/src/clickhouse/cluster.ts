// Finds an index's shards, and creates its tables; docs/formats.md describes them.
import { setTimeout } from "node:timers/promises";
import { addressesIn, type Location } from "./location";
import { connect, literal, onEach, type Shard } from "./shard";

interface Layout {
  version: number;
  number: number;
  /** Empty for a single server, which may then go by any name. */
  addresses: string;
}

const SCHEMA_VERSION = 1;
const CREATION_ATTEMPTS = 5;
const RETRY_MS = 200;

const TABLES: Record<string, string> = {
  photos: `(key String, version UInt64, photo UInt64, id String, origin UInt32, bytes Float64, modified String, digest String, features UInt32)
    ENGINE = ReplacingMergeTree(version) ORDER BY key SETTINGS index_granularity = 256`,
  features: `(photo UInt64, key String, version UInt64, width UInt32, height UInt32, frames String, descriptors String)
    ENGINE = MergeTree ORDER BY photo SETTINGS index_granularity = 4`,
  vocabulary: `(generation UInt32, part UInt32, bytes String)
    ENGINE = MergeTree PARTITION BY generation ORDER BY part SETTINGS index_granularity = 4`,
  entries: `(generation UInt32, entry UInt64, photo UInt64, key String, words String)
    ENGINE = MergeTree PARTITION BY generation ORDER BY entry SETTINGS index_granularity = 16`,
  postings: `(generation UInt32, word UInt32, entry UInt64, weight Float32)
    ENGINE = MergeTree PARTITION BY generation ORDER BY word SETTINGS index_granularity = 256`,
};

async function layoutOf(shard: Shard): Promise<Layout | undefined> {
  if (!(await shard.tables()).includes("layout")) return undefined;
  const [layout] = await shard.select(
    { version: "UInt32", number: "UInt32", addresses: "Text" },
    `FROM ${shard.table("layout")}`,
  );
  if (layout.version > SCHEMA_VERSION)
    throw new Error(
      `its schema is version ${layout.version}, and this release reads up to ${SCHEMA_VERSION}; update vl`,
    );
  return layout;
}

async function addressesFrom(entry: Shard, location: Location): Promise<string[]> {
  if (location.shards) return location.shards;
  const layout = await layoutOf(entry);
  if (layout) return layout.addresses ? addressesIn(layout.addresses) : [entry.address];
  const [macro] = await entry.select(
    { substitution: "Text" },
    "FROM system.macros WHERE macro = 'vl_shards'",
  );
  return macro ? addressesIn(macro.substitution) : [entry.address];
}

async function createOn(shard: Shard, number: number, addresses: string[]): Promise<void> {
  await shard.command(`CREATE DATABASE IF NOT EXISTS \`${shard.database}\``);
  for (const [name, definition] of Object.entries(TABLES))
    await shard.command(`CREATE TABLE IF NOT EXISTS ${shard.table(name)} ${definition}`);
  const list = addresses.length > 1 ? literal(addresses.join(",")) : "''";
  await shard.command(
    `CREATE VIEW IF NOT EXISTS ${shard.table("layout")} AS SELECT toUInt32(${SCHEMA_VERSION}) AS version, toUInt32(${number}) AS number, ${list} AS addresses`,
  );
}

async function hasPhotos(shard: Shard): Promise<boolean> {
  if (!(await shard.tables()).includes("photos")) return false;
  return (await shard.select({ photo: "UInt64" }, `FROM ${shard.table("photos")} LIMIT 1`)).length > 0;
}

/** A server may refuse while another machine is creating the same table. */
async function createAll(shards: Shard[]): Promise<void> {
  const addresses = shards.map(({ address }) => address);
  for (let attempt = 1; ; attempt++) {
    try {
      await onEach(shards, (shard, number) => createOn(shard, number, addresses));
      return;
    } catch (error) {
      if (attempt === CREATION_ATTEMPTS) throw error;
      await setTimeout(RETRY_MS);
    }
  }
}

function checkOrder(shards: Shard[], layouts: (Layout | undefined)[]): void {
  for (const [number, layout] of layouts.entries()) {
    const count = layout?.addresses.split(",").length;
    if (layout && (layout.number !== number || count !== shards.length))
      throw new Error(
        `${shards[number].address} is shard ${layout.number + 1} of ${count}, and not ${number + 1} of ${shards.length}`,
      );
  }
}

async function checkOrCreate(shards: Shard[], mayCreate: boolean): Promise<void> {
  let layouts = await onEach(shards, layoutOf);
  checkOrder(shards, layouts);
  if (layouts.every(Boolean)) return;
  // A shard that has lost its part must not start afresh, or every answer would be partial.
  if (!(await onEach(shards, hasPhotos)).includes(true)) {
    if (!mayCreate) throw new Error("there is no such index; `create: true` makes one");
    await createAll(shards);
  }
  layouts = await onEach(shards, layoutOf);
  checkOrder(shards, layouts);
  const lost = shards[layouts.indexOf(undefined)];
  if (lost)
    throw new Error(`the shard at ${lost.address} has lost its part of the index; restore it from a backup`);
}

/** The shards in their order. The first also holds the vocabulary. */
export async function openShards(location: Location, mayCreate: boolean): Promise<Shard[]> {
  const entry = await connect(location.address, location);
  const addresses = await addressesFrom(entry, location).finally(() => entry.close());
  const shards = await Promise.all(addresses.map((address) => connect(address, location)));
  try {
    await checkOrCreate(shards, mayCreate);
    return shards;
  } catch (error) {
    await onEach(shards, (shard) => shard.close());
    throw error;
  }
}
