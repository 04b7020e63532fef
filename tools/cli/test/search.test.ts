import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { drawImage, noiseImage, photoPath, readPicture } from "@vl/fixtures";
import { decodeCollection, searchPhotos } from "@vl/jobs";
import Database from "libsql";
import sharp from "sharp";
import { expect, test } from "vitest";
import { encoder, shell, VL } from "./shell";

const small = (name) => sharp(photoPath(name)).resize(260);
const [astronaut, camera, cat] = await Promise.all(
  ["astronaut.png", "camera.png", "chelsea.png"].map((name) => small(name).jpeg().toBuffer()),
);
const snapshot = await small("astronaut.png").rotate(25).jpeg().toBuffer();
const blank = await encoder(drawImage(80, 60, () => 255))
  .png()
  .toBuffer();
// Blurred noise: as many unrelated photos as a test needs.
const textures = Object.fromEntries(
  await Promise.all(
    Array.from({ length: 40 }, async (_, seed) => [
      `many/${seed}.png`,
      await encoder(noiseImage(50, 40, seed))
        .resize(200)
        .png()
        .toBuffer(),
    ]),
  ),
);
const found = ({ hits }) => hits.filter(({ verified }) => verified).map(({ id }) => id);

function start(cwd, ...words) {
  const child = spawn(process.execPath, [VL, "search", ...words], { cwd, stdio: "ignore" });
  return { child, ended: once(child, "exit") };
}

function exported({ json, bytes }, index) {
  json("search", "export", index, "-o", "out.vlm");
  return bytes("out.vlm");
}

let madeAtOnce;

/** The export of an index that got all the textures in one run. */
function reference() {
  if (madeAtOnce) return madeAtOnce;
  const atOnce = shell(textures);
  atOnce.json("search", "add", "x.db", "many");
  madeAtOnce = exported(atOnce, "x.db");
  return madeAtOnce;
}

test("adds, finds, draws and exports, also after the folder has moved", async () => {
  const { cwd, vl, json, bytes } = shell({
    "home/p/a.jpg": astronaut,
    "home/p/deep/b.jpg": camera,
    "q.jpg": snapshot,
    "cat.jpg": cat,
    "blank.png": blank,
  });
  symlinkSync("home", join(cwd, "link"));
  expect(json("search", "add", "home/x.db", "link/p")).toMatchObject([{ added: 2, photos: 2 }]);
  renameSync(join(cwd, "home"), join(cwd, "moved"));
  const results = json(
    "search",
    "query",
    "moved/x.db",
    "q.jpg",
    "cat.jpg",
    "blank.png",
    "--draw",
    "%-hits.png",
  );
  expect(results.map(found)).toEqual([["moved/p/a.jpg"], [], []]);
  expect(results[2]).toEqual({ file: "blank.png", hits: [] });
  expect(bytes("q-hits.png").readUInt32BE(16)).toBeGreaterThan((await sharp(snapshot).metadata()).width);
  expect(vl("search", "query", "moved/x.db", "cat.jpg")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("nothing was found"),
  });
  expect(json("search", "add", "moved/x.db", join(cwd, "moved/p"))).toMatchObject([
    { added: 0, unchanged: 2 },
  ]);
  const collection = decodeCollection(exported({ json, bytes }, "moved/x.db"));
  expect(found({ hits: searchPhotos(collection, await readPicture(join(cwd, "q.jpg"))) })).toEqual([
    "moved/p/a.jpg",
  ]);
});

test("follows changes to the files, and passes over those that it cannot read", { tags: ["slow"] }, () => {
  const { cwd, vl, json } = shell({
    "p/a.jpg": camera,
    "p/b.jpg": cat,
    "p/bad.jpg": "no",
    "p/c/c.jpg": camera,
    "p/c2.jpg": camera,
    "q.jpg": snapshot,
  });
  const first = vl("search", "add", "x.db", "p");
  expect(first).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("p/bad.jpg"),
    stdout: expect.stringContaining("added 4 photos, 1 unreadable"),
  });
  for (const name of ["p/bad.jpg", "p/b.jpg"]) rmSync(join(cwd, name));
  writeFileSync(join(cwd, "p/a.jpg"), astronaut);
  utimesSync(join(cwd, "p/c2.jpg"), 5, 5);
  expect(json("search", "add", "x.db", "p", "--prune")).toMatchObject([
    { added: 1, unchanged: 2, removed: 1, photos: 3 },
  ]);
  expect(json("search", "remove", "x.db", "p/c")).toMatchObject([{ removed: 1, photos: 2 }]);
  expect(json("search", "query", "x.db", "q.jpg", "p/c2.jpg").map(found)).toEqual([
    ["p/a.jpg"],
    ["p/c2.jpg"],
  ]);
  expect(vl("search", "remove", "x.db", "p/b.jpg", "p")).toMatchObject({
    status: 1,
    stderr: "vl: p/b.jpg: it is not in x.db\n",
  });
  expect(json("search", "query", "x.db", "q.jpg")[0].hits).toEqual([]);
});

test("groups copies, and keeps odd names as text", () => {
  const odd = `p/<img src=x onerror="a('é')">&%_.jpg`;
  const { json, text } = shell({ [odd]: astronaut, "p/two\nlines.jpg": snapshot, "p/cat.jpg": cat });
  json("search", "add", "file:x?.db", "p");
  expect(json("search", "groups", "file:x?.db", "--html", "g.html")).toEqual([
    { groups: [[odd, "p/two\nlines.jpg"]] },
  ]);
  expect(text("g.html").match(/<img /g).length).toBe(2);
  expect(text("g.html")).toContain("p/&#60;img src=x onerror=&#34;a(&#39;é&#39;)&#34;&#62;&#38;%_.jpg");
});

test("refuses a file that is not an index, or is of a later schema, and leaves it alone", () => {
  const { cwd, vl, bytes, list } = shell({ "a.jpg": cat });
  vl("search", "add", "later.db", "a.jpg");
  for (const [name, sql] of [
    ["other.db", "CREATE TABLE photos (x)"],
    ["later.db", "PRAGMA user_version = 3"],
  ]) {
    const database = new Database(join(cwd, name));
    database.exec(sql);
    database.close();
  }
  for (const [name, cause] of [
    ["a.jpg", "not an index"],
    ["other.db", "not an index"],
    ["later.db", "version 3"],
  ]) {
    const before = bytes(name);
    expect(vl("search", "add", name, "a.jpg")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cause),
    });
    expect(bytes(name).equals(before)).toBe(true);
  }
  expect(vl("search", "query", "none.db", "a.jpg").stderr).toContain("no such index");
  expect(list()).toEqual(["a.jpg", "later.db", "other.db"]);
});

test("an index that has grown is the one made at once", { tags: ["slow"] }, () => {
  const grown = shell(textures);
  grown.json("search", "add", "x.db", ...Object.keys(textures).slice(-3));
  grown.json("search", "add", "x.db", "many");
  expect(exported(grown, "x.db").equals(reference())).toBe(true);
});

test("killed in the middle of a write, it answers and then goes on", { tags: ["slow"] }, async () => {
  const killed = shell({ ...textures, "x.db": "" });
  expect(killed.json("search", "query", "x.db", "many/0.png")[0].hits).toEqual([]);
  killed.json("search", "add", "x.db", "many/0.png");
  // A reader keeps the run from committing, so that it is surely caught with its journal open.
  const reader = new Database(join(killed.cwd, "x.db"));
  reader.exec("BEGIN; SELECT count(*) FROM photos");
  const { child, ended } = start(killed.cwd, "add", "x.db", "many", "--threads", "1");
  while (!existsSync(join(killed.cwd, "x.db-journal")) && child.exitCode === null) await setTimeout(2);
  child.kill("SIGKILL");
  expect(await ended).toEqual([null, "SIGKILL"]);
  reader.exec("COMMIT");
  expect(killed.json("search", "query", "x.db", "many/0.png").map(found)).toEqual([["many/0.png"]]);

  // And again, once it has stored photos but before their words.
  const second = start(killed.cwd, "add", "x.db", "many", "--threads", "1");
  reader.exec("PRAGMA busy_timeout = 60000");
  for (;;) {
    reader.exec("BEGIN");
    if (reader.prepare("SELECT * FROM photos").all().length > 1 || second.child.exitCode !== null) break;
    reader.exec("COMMIT");
    await setTimeout(2);
  }
  second.child.kill("SIGKILL");
  expect(await second.ended).toEqual([null, "SIGKILL"]);
  reader.exec("COMMIT");
  reader.close();
  expect(killed.json("search", "query", "x.db", "many/1.png").map(found)).toEqual([["many/1.png"]]);
  expect(killed.json("search", "add", "x.db", "many")[0].unchanged).toBeGreaterThan(1);
  expect(exported(killed, "x.db").equals(reference())).toBe(true);
});

test("two runs at once leave every photo in the index, once", { tags: ["slow"] }, async () => {
  const { cwd, json, list } = shell(textures);
  const names = Object.keys(textures);
  const runs = [names.slice(0, 14), names.slice(6, 20)].map((some) => start(cwd, "add", "x.db", ...some));
  expect(await Promise.all(runs.map(({ ended }) => ended))).toEqual([
    [0, null],
    [0, null],
  ]);
  expect(json("search", "query", "x.db", names[0], names[10], names[19]).map(found)).toEqual([
    [names[0]],
    [names[10]],
    [names[19]],
  ]);
  expect(json("search", "add", "x.db", ...names.slice(0, 20))).toMatchObject([{ added: 0, photos: 20 }]);
  expect(list()).toEqual(["many", "x.db"]);
});

test("migrates and extends an index of schema 1", { tags: ["slow"] }, () => {
  const schema1 = readFileSync(new URL("../../photo-index/test/files/schema-1.db.gz", import.meta.url));
  const { vl, json } = shell({ "x.db": gunzipSync(schema1), "cat.jpg": cat, "b.jpg": camera });
  expect(vl("search", "query", "x.db", "cat.jpg")).toMatchObject({
    stdout: expect.stringMatching(/found 1 photo.*\n {2}chelsea.png/),
    stderr: expect.stringContaining("migrating it from schema 1"),
  });
  json("search", "add", "x.db", "b.jpg");
  expect(json("search", "query", "x.db", "cat.jpg", "b.jpg").map(found)).toEqual([
    ["chelsea.png"],
    ["b.jpg"],
  ]);
});

test("leaves out housekeeping folders and what is excluded, and reads a name that is not UTF-8", {
  tags: ["slow"],
}, () => {
  const { cwd, vl, json } = shell({
    "p/@eaDir/a.jpg/SYNOPHOTO_THUMB_M.jpg": cat,
    "p/#recycle/a.jpg": cat,
    "p/drafts/a.jpg": cat,
    "p/a.small.jpg": cat,
    "p/a.jpg": camera,
    "q.jpg": snapshot,
  });
  writeFileSync(
    Buffer.concat([Buffer.from(join(cwd, "p/caf")), Buffer.from("\xe9.jpg", "latin1")]),
    astronaut,
  );
  const excluding = ["--exclude", "drafts", "--exclude", "*.small.jpg"];
  expect(json("search", "add", "x.db", "p", ...excluding)).toMatchObject([{ added: 2, failed: 0 }]);
  expect(json("search", "add", "x.db", "p", "--prune", ...excluding)).toMatchObject([
    { unchanged: 2, removed: 0 },
  ]);
  expect(json("search", "query", "x.db", "q.jpg").map(found)).toEqual([["p/caf\udce9.jpg"]]);
  expect(vl("search", "query", "x.db", "q.jpg", "--draw", "p/a.jpg", "--force").stderr).toContain(
    "one of the inputs",
  );
});

test("never prints the password of a location", () => {
  const { vl } = shell({ "a.jpg": cat });
  for (const words of [
    ["add", "clickhouse://me:hunter2/x@host:1/photos", "a.jpg"],
    ["add", "clickhouse://me:hunter2@host:1/bad-name", "a.jpg"],
    ["add", "x.db", "clickhouse://me:hunter2@host:1/photos"],
  ]) {
    const { status, stdout, stderr } = vl("search", ...words);
    expect(status).toBe(1);
    expect(stdout + stderr).not.toContain("hunter2");
  }
});
