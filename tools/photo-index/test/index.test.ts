import { linkSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { drawImage, scratchFolder } from "@vl/fixtures";
import { encodeCollection, photoCollection, searchPhotos } from "@vl/jobs";
import { writeImage } from "@vl/node";
import { openPhotoIndex } from "@vl/photo-index";
import fc from "fast-check";
import { expect, test } from "vitest";
import { found, ODD_IDS, opened, texture, textures } from "./scenes";

const mirrored = ({ data, width, height }) =>
  drawImage(width, height, (x, y) => data[y * width + width - 1 - x]);

test("answers as the collection in memory does, from segments and from the tail", {
  tags: ["slow"],
}, async () => {
  for (const count of [20, 70]) {
    const photos = textures(100, 100 + count);
    const { index } = await opened();
    expect(await index.add(photos)).toEqual({ added: count });
    const collection = photoCollection(photos);
    expect(
      Buffer.from(encodeCollection(await index.toCollection())).equals(encodeCollection(collection)),
    ).toBe(true);
    for (const options of [{}, { verify: 0 }, { limit: 3, verify: 1 }]) {
      const hits = await index.search(texture(107), options);
      const expected = searchPhotos(collection, texture(107), options);
      expect(hits).toEqual(expected.map((hit) => ({ ...hit, score: expect.closeTo(hit.score, 5) })));
    }
  }
});

test("after any adds and removals it finds exactly the photos that it holds", {
  tags: ["slow"],
}, async () => {
  const step = fc.record({ adds: fc.boolean(), first: fc.nat(150), count: fc.integer({ min: 1, max: 80 }) });
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 8 }), async (steps) => {
    const { index, warnings } = await opened();
    const held = new Set();
    for (const { adds, first, count } of [{ adds: true, first: 0, count: 200 }, ...steps]) {
      const photos = textures(first, first + count);
      if (adds) await index.add(photos);
      else await index.remove(photos.map(({ id }) => id));
      for (const { id } of photos) held[adds ? "add" : "delete"](id);
      expect(await index.count()).toBe(held.size);
      for (const seed of [first, first + count - 1, first + count, 3]) {
        const id = `photo-${seed}`;
        expect(await found(index, texture(seed))).toEqual(held.has(id) ? [id] : []);
      }
    }
    expect(warnings).toEqual([]);
  });
  await fc.assert(property, { numRuns: 1 });
});

test("a later id replaces an earlier one, and any string is an id", async () => {
  const { index } = await opened();
  const photos = ODD_IDS.map((id, seed) => ({ id, image: texture(seed) }));
  expect(await index.add([{ id: "007", image: texture(50) }, ...photos])).toEqual({ added: ODD_IDS.length });
  for (const { id, image } of photos) expect(await found(index, image)).toEqual([id]);
  expect(await found(index, texture(50))).toEqual([]);
  expect(await index.remove([...ODD_IDS, "7"])).toEqual({ removed: ODD_IDS.length, missing: ["7"] });
  expect(await index.search(texture(1))).toEqual([]);
});

test("outlines a hit in the pixels of the full-size photo", async () => {
  const { index } = await opened();
  await index.add([{ id: "a", image: texture(1), original: { width: 1200, height: 960 } }]);
  const [hit] = await index.search(texture(1));
  expect(hit.matrix.data[0]).toBeCloseTo(0.1, 2);
  expect(Array.from((await index.outline(hit)).data, (value) => Math.round(value + 0.5) + 0)).toEqual([
    0, 0, 120, 0, 120, 96, 0, 96,
  ]);
});

test("calls may overlap, in one index and in two", { tags: ["slow"] }, async () => {
  const { index, path } = await opened();
  const other = (await opened(path)).index;
  await index.add(textures(0, 3));
  const [, , seen] = await Promise.all([
    index.add(textures(3, 80)),
    other.add(textures(60, 150)),
    Promise.all([0, 1, 2].map((seed) => found(other, texture(seed)))),
    index.remove("photo-200"),
  ]);
  expect(seen).toEqual([["photo-0"], ["photo-1"], ["photo-2"]]);
  expect(await other.count()).toBe(150);
  for (const seed of [5, 70, 149]) expect(await found(index, texture(seed))).toEqual([`photo-${seed}`]);
});

test("groups each file once, with its identical and mirrored copies, and none that is gone or changed", async () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  mkdirSync(at("p"));
  const blank = drawImage(60, 60, () => 200);
  const files = {
    a: texture(1),
    b: texture(2),
    "b-mirror": mirrored(texture(2)),
    c: texture(3),
    "c-gone": texture(3),
    "c-changed": texture(3),
    blank,
    "blank-copy": blank,
  };
  for (const [name, image] of Object.entries(files)) await writeImage(at(`p/${name}.png`), image);
  symlinkSync("p", at("link"));
  linkSync(at("p/a.png"), at("p/a-again.png"));
  const { index, warnings } = await opened();
  await index.addFiles(at("link"));
  await index.addFiles(at("p"));
  rmSync(at("p/c-gone.png"));
  await writeImage(at("p/c-changed.png"), texture(4));
  expect(await index.groups()).toEqual([
    [at("p/b-mirror.png"), at("p/b.png")],
    [at("p/blank-copy.png"), at("p/blank.png")],
  ]);
  expect(warnings.at(-1)).toMatch(/left out 4 photos whose files are gone or changed/);
});

test("adds files, passes over a bad one, and removes by either Unicode form", async () => {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  mkdirSync(at("e\u0301te\u0301"));
  await writeImage(at("e\u0301te\u0301/a.png"), texture(1));
  await writeImage(at("caf\u00e9.png"), texture(2));
  await writeImage(at("skip.png"), texture(3));
  writeFileSync(at("bad.png"), "no");
  const { index, warnings } = await opened();
  const shares = [];
  const options = { exclude: "skip.*", onProgress: ({ done, total }) => shares.push(done / total) };
  expect(await index.addFiles(folder, options)).toEqual({ added: 2, unchanged: 0, failed: 1, removed: 0 });
  expect(shares).toEqual(shares.toSorted());
  expect(shares.at(-1)).toBe(1);
  expect(warnings).toEqual([expect.stringContaining("bad.png")]);
  expect(await index.remove([at("\u00e9t\u00e9"), at("cafe\u0301.png")])).toEqual({
    removed: 2,
    missing: [],
  });
});

test("bad calls name the cause, and an abort keeps the index whole", async () => {
  const { index, path } = await opened();
  await expect(openPhotoIndex(`${path}.none`)).rejects.toThrow(/no such index; `create: true` makes one/);
  await expect(openPhotoIndex("https://me:hunter2@host/photos")).rejects.toThrow(
    /^location must be a path, or start with clickhouse:\/\/\.$/,
  );
  await expect(index.add([{ id: 7, image: texture(1) }])).rejects.toThrow(/photos\[0\].id must be a string/);
  await expect(index.remove([7])).rejects.toThrow(/ids\[0\] must be a string/);
  await expect(index.search("a.jpg")).rejects.toThrow(/readImage/);
  const stopper = new AbortController();
  const stopping = { signal: stopper.signal, onProgress: () => stopper.abort("stopped") };
  await expect(index.add(textures(0, 30), stopping)).rejects.toBe("stopped");
  await index.add(textures(0, 2));
  expect(await found(index, texture(1))).toEqual(["photo-1"]);
  await index.close();
  await expect(index.count()).rejects.toThrow(/has been closed/);
});
