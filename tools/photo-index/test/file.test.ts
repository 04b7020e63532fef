// The SQLite file: its formats, damage, locks and size.
import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { resize } from "@vl/core/image";
import { noiseImage, photoPath, scratchFolder } from "@vl/fixtures";
import { readImage } from "@vl/node";
import { openPhotoIndex } from "@vl/photo-index";
import Database from "libsql";
import { beforeAll, expect, test } from "vitest";
import { found, opened, texture, textures } from "./scenes";

const cat = await readImage(photoPath("chelsea.png"), { maxSide: 260 });
const sample = (name) => gunzipSync(readFileSync(new URL(`files/${name}.db.gz`, import.meta.url)));
let seventy;

function saved(bytes, mode) {
  const path = join(scratchFolder(), "x.db");
  writeFileSync(path, bytes);
  if (mode) chmodSync(path, mode);
  return path;
}

function edit(path, change) {
  const database = new Database(path);
  const result = change(database);
  database.close();
  return result;
}

beforeAll(async () => {
  const path = saved("");
  const index = await openPhotoIndex(path);
  await index.add(textures(0, 70));
  await index.remove("photo-9");
  await index.close();
  seventy = readFileSync(path);
});

test("migrates schema 1 without its photos, also after a kill between its steps", async () => {
  const path = saved(sample("schema-1"));
  // Opening replaces the tables and nothing more, which is what a kill leaves.
  const first = await opened(path, false);
  expect(first.warnings).toEqual([expect.stringContaining("migrating it from schema 1")]);
  const count = await first.index.count();
  await first.index.close();
  const { index, warnings } = await opened(path, false);
  expect(await found(index, cat)).toEqual([expect.stringMatching(/chelsea.png$/)]);
  expect((await index.toCollection()).index.ids).toHaveLength(count);
  expect(warnings).toEqual([]);
});

test("a read-only index of schema 1 answers, and stays as it is", async () => {
  const path = saved(sample("schema-1"), 0o444);
  const { index } = await opened(path, false);
  expect(await found(index, cat)).toEqual([expect.stringMatching(/chelsea.png$/)]);
  expect((await index.toCollection()).index.ids).toHaveLength(await index.count());
  await expect(index.add(textures(0, 1))).rejects.toThrow(/read-only/);
  expect(readFileSync(path).equals(sample("schema-1"))).toBe(true);
});

test("a saved index of schema 2 opens whole", async () => {
  const tiny = (seed) => resize(noiseImage(15, 12, seed), { width: 60, height: 48 });
  const { index, warnings } = await opened(saved(sample("schema-2"), 0o444), false);
  expect(await index.count()).toBe(64);
  expect(await found(index, tiny(0))).toEqual(["in a segment"]);
  expect(await found(index, tiny(1))).toEqual([]);
  expect(await found(index, tiny(2))).toEqual(["in the tail"]);
  expect(warnings).toEqual([]);
});

function flipBits(database, table, column) {
  for (const row of database.prepare(`SELECT rowid AS at, ${column} AS bytes FROM ${table}`).all()) {
    const bytes = Buffer.from(row.bytes);
    bytes[bytes.length >> 1] ^= 4;
    database.prepare(`UPDATE ${table} SET ${column} = ? WHERE rowid = ?`).run([bytes, row.at]);
  }
}

function breakPage(path) {
  const [{ rootpage }] = edit(path, (database) =>
    database.prepare("SELECT rootpage FROM sqlite_master WHERE name = 'postings'").all(),
  );
  const bytes = readFileSync(path);
  bytes[(rootpage - 1) * bytes.readUInt16BE(16)] ^= 64;
  writeFileSync(path, bytes);
}

const flipping = (table, column) => (path) => edit(path, (database) => flipBits(database, table, column));
const running = (sql) => (path) => edit(path, (database) => database.exec(sql));

test.each([
  ["the vocabulary", flipping("vocabulary", "bytes")],
  ["a summary", flipping("generations", "summary")],
  ["words", flipping("words", "bytes")],
  ["a segment", flipping("segments", "header")],
  ["postings", flipping("postings", "bytes")],
  ["a key", running("UPDATE postings SET block = block + 65536 WHERE block % 2")],
  ["a mark", running("UPDATE removed SET serial = serial - 4")],
  ["one of SQLite's pages", breakPage],
])("damage to %s is rebuilt with a note, and a read-only copy still answers", async (_, damage) => {
  const path = saved(seventy);
  damage(path);
  for (const each of [saved(readFileSync(path), 0o444), path]) {
    const { index, warnings } = await opened(each, false);
    for (const seed of [5, 69]) expect(await found(index, texture(seed))).toEqual([`photo-${seed}`]);
    expect(warnings).toEqual([expect.stringContaining("its words are damaged")]);
  }
});

test("removed photos leave neither their ids nor their size", { tags: ["slow"] }, async () => {
  const { index, path } = await opened();
  const idOf = (seed) => `${seed % 4 ? "private" : "kept"}/${(seed * 7919) % 1000}/${"long name ".repeat(8)}`;
  const photos = textures(0, 300).map(({ image }, seed) => ({ id: idOf(seed), image }));
  await index.add(photos);
  const before = statSync(path).size;
  await index.remove(photos.map(({ id }) => id).filter((id) => id.startsWith("private")));
  expect(readFileSync(path).includes("private/")).toBe(false);
  expect(statSync(path).size).toBeLessThan(before / 2);
});

test("waiting for a lock gets a note, and blocks neither this process nor a search", async () => {
  const { index, warnings, path } = await opened(saved(seventy));
  const other = new Database(path);
  other.exec("BEGIN IMMEDIATE");
  const adding = index.add(textures(70, 71));
  await expect.poll(() => warnings).toEqual([expect.stringContaining("waiting for another run")]);
  expect(await found(index, texture(5))).toEqual(["photo-5"]);
  other.exec("COMMIT");
  other.close();
  expect(await adding).toEqual({ added: 1 });
});

test("searches answer throughout a new training, and one that is stopped leaves the old vocabulary", {
  tags: ["slow"],
}, async () => {
  const { index, path } = await opened(saved(seventy));
  const reader = (await opened(path)).index;
  const stopper = new AbortController();
  const stopLate = ({ done, total }) => done / total > 0.95 && stopper.abort("stopped");
  await expect(index.add(textures(70, 200), { signal: stopper.signal, onProgress: stopLate })).rejects.toBe(
    "stopped",
  );
  expect(await found(reader, texture(199))).toEqual(["photo-199"]);
  let isTraining = true;
  const training = index.add([]).finally(() => {
    isTraining = false;
  });
  while (isTraining) expect(await found(reader, texture(150))).toEqual(["photo-150"]);
  await training;
  expect((await reader.toCollection()).untrained).toBe(0);
  expect(edit(path, (database) => database.prepare("SELECT * FROM generations").all())).toHaveLength(1);
});
