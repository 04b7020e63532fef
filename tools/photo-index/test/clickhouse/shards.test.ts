// Against two shards of clickhouse-server, which the package's own script starts on loopback.
import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inspect, promisify } from "node:util";
import { scratchFolder } from "@vl/fixtures";
import { writeImage } from "@vl/node";
import { openPhotoIndex } from "@vl/photo-index";
import { afterAll, beforeAll, expect, test } from "vitest";
import { found, ODD_IDS, opened, texture, textures } from "../scenes";

const SCRIPT = fileURLToPath(new URL("../../clickhouse-shards.sh", import.meta.url));
const VL = fileURLToPath(new URL("../../../cli/dist/vl.js", import.meta.url));
const PASSWORD = "hunter2/@";
const folder = scratchFolder();
let port;

const shards = (...words) =>
  execFileSync(SCRIPT, words, { env: { ...process.env, CLICKHOUSE_PASSWORD: PASSWORD }, encoding: "utf8" });
const locationOf = (database, shard = 0, password = PASSWORD) =>
  `clickhouse://default:${encodeURIComponent(password)}@127.0.0.1:${port + shard}/${database}`;
const vl = (...words) =>
  promisify(execFile)(process.execPath, [VL, "search", ...words], { cwd: folder }).catch((error) => error);

async function sql(shard, query) {
  const headers = { authorization: `Basic ${btoa(`default:${PASSWORD}`)}` };
  const response = await fetch(`http://127.0.0.1:${port + shard}/`, { method: "POST", body: query, headers });
  const text = await response.text();
  expect(response.ok, text).toBe(true);
  return text.trim();
}

async function twoFreePorts() {
  const first = createServer().listen(0, "127.0.0.1");
  await once(first, "listening");
  const { port } = first.address();
  const second = createServer().listen(port + 1, "127.0.0.1");
  const isFree = await once(second, "listening").then(Boolean, () => false);
  await Promise.all([first, second].map((server) => new Promise((resolve) => server.close(resolve))));
  return isFree ? port : twoFreePorts();
}

beforeAll(async () => {
  port = await twoFreePorts();
  expect(shards("start", folder, `${port}`)).toBe(`clickhouse://127.0.0.1:${port}/photos\n`);
});

afterAll(() => void shards("stop", folder));

test("grows from 3 photos over both shards, replaces and removes, and agrees with SQLite", async () => {
  const { index } = await opened(locationOf("grown"));
  expect(await index.search(texture(0))).toEqual([]);
  await index.add(textures(0, 3));
  await index.add(textures(3, 40));
  await index.add([{ id: "photo-1", image: texture(100) }]);
  for (const shard of [0, 1])
    expect(Number(await sql(shard, "SELECT uniqExact(key) FROM grown.vl_photos"))).toBeGreaterThan(10);
  const viaSecond = (await opened(locationOf("grown", 1), false)).index;
  expect(await viaSecond.count()).toBe(40);
  expect(await found(viaSecond, texture(100))).toEqual(["photo-1"]);
  expect(await found(viaSecond, texture(1))).toEqual([]);

  const local = (await opened()).index;
  await local.add(textures(0, 40));
  const [[here], [there]] = await Promise.all([local, index].map((each) => each.search(texture(7))));
  expect(there).toEqual({ ...here, score: expect.closeTo(here.score, 1) });

  expect(await index.remove(textures(0, 30).map(({ id }) => id))).toEqual({ removed: 30, missing: [] });
  expect(await found(index, texture(7))).toEqual([]);
  expect(await found(index, texture(35))).toEqual(["photo-35"]);
  const stored = async () =>
    Number(await sql(0, "SELECT count() FROM grown.vl_features")) +
    Number(await sql(1, "SELECT count() FROM grown.vl_features"));
  await expect.poll(stored).toBe(10);
  await expect(index.groups()).rejects.toThrow(/only an SQLite index/);
});

test("ids stay text", async () => {
  const { index } = await opened(locationOf("ids"));
  const photos = ODD_IDS.map((id, seed) => ({ id, image: texture(seed) }));
  await index.add(photos);
  for (const { id, image } of photos) expect(await found(index, image)).toEqual([id]);
  expect(await index.remove([...ODD_IDS, "') OR 1 --"])).toEqual({
    removed: ODD_IDS.length,
    missing: ["') OR 1 --"],
  });
});

test("several commands add at once, and end with one vocabulary", async () => {
  const names = Array.from({ length: 30 }, (_, seed) => `${seed}.png`);
  for (const [seed, name] of names.entries()) await writeImage(join(folder, name), texture(seed));
  const location = locationOf("together");
  const runs = await Promise.all(
    [0, 8, 16].map((first) => vl("add", location, ...names.slice(first, first + 14))),
  );
  expect(runs.map(({ stderr }) => stderr)).toEqual(["", "", ""]);
  expect(runs.map(({ stdout }) => stdout).join()).not.toContain("hunter2");
  const answers = (await vl("query", location, ...names, "--json")).stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(answers.map(({ hits }) => hits.filter(({ verified }) => verified).map(({ id }) => id))).toEqual(
    names.map((name) => [name]),
  );
  expect(await sql(0, "SELECT uniqExact(generation) FROM together.vl_vocabulary")).toBe("1");
  expect(JSON.parse((await vl("remove", location, ".", "--json")).stdout)).toMatchObject({
    removed: 30,
    photos: 0,
  });
});

test("an add that is repeated after a failure at any step counts nothing twice", async () => {
  const { index } = await opened(locationOf("repeated"));
  await index.add(textures(0, 80));
  const photos = textures(80, 84);
  for (const table of ["postings", "entries"]) {
    await sql(1, `RENAME TABLE repeated.vl_${table} TO repeated.away`);
    await expect(index.add(photos)).rejects.toThrow(/refused a request/);
    await sql(1, `RENAME TABLE repeated.away TO repeated.vl_${table}`);
  }
  await index.add(photos);
  expect(await index.count()).toBe(84);
  const clean = (await opened(locationOf("clean"))).index;
  await clean.add(textures(0, 80));
  await clean.add(photos);
  for (const { image } of photos) {
    const expected = await clean.search(image);
    expect(await index.search(image)).toEqual(
      expected.map((hit) => ({ ...hit, score: expect.closeTo(hit.score, 6) })),
    );
  }
});

test("a shard that is down or wiped is an error, and no error shows the password", async () => {
  const { index } = await opened(locationOf("down"));
  await index.add(textures(0, 10));
  shards("stop", folder, "2");
  const message = `clickhouse://127.0.0.1:${port}/down: the shard at 127.0.0.1:${port + 1} does not answer`;
  for (const call of [
    () => index.search(texture(1)),
    () => index.add(textures(10, 14)),
    () => openPhotoIndex(locationOf("down")),
  ])
    await expect(call()).rejects.toMatchObject({
      code: "INVALID_FILE",
      message: expect.stringContaining(message),
    });
  shards("start", folder, `${port}`);
  await index.add(textures(10, 14));
  expect(await index.count()).toBe(14);

  const refused = await openPhotoIndex(locationOf("down", 0, "hunter2-wrong")).catch((error) => error);
  expect(refused.message).toMatch(/refused a request.*password/i);
  expect(inspect([refused, index], { depth: 9 })).not.toContain("hunter2");
  await sql(1, "DROP DATABASE down");
  await expect(openPhotoIndex(locationOf("down"), { create: true })).rejects.toThrow(/has lost its part/);
  await expect(openPhotoIndex(locationOf("none"))).rejects.toThrow(/no such index/);
});
