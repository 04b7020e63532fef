import { readFileSync } from "node:fs";
import { setMemoryLimit } from "@vl/core";
import { expectDamageRefused, maxDifference, thrown } from "@vl/fixtures";
import {
  decodeSearchIndex,
  encodeSearchIndex,
  indexedImages,
  mergeSearchIndexes,
  search,
  searchIndex,
} from "@vl/search";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { project, randomImage, viewOf } from "./scenes";

const images = Array.from({ length: 60 }, (_, seed) => randomImage(`image ${seed}`, 200, 5000, seed));
const index = searchIndex(images);
const clutter = randomImage("", 300, 5000, 99);
const LEANING = [0.5, -0.4, 250, 0.45, 0.55, 20, 3e-4, -2e-4, 1];
const SHIFT = [1, 0, 5, 0, 1, 5, 0, 0, 1];

function plainScores(all, query) {
  const rarity = (word) =>
    Math.log((all.length + 1) / (all.filter(({ words }) => words.includes(word)).length || 1));
  const weights = (words) =>
    new Map(
      [...new Set(words)].map((word) => [
        word,
        Math.sqrt(words.filter((each) => each === word).length) * rarity(word),
      ]),
    );
  const dot = (a, b) => [...a].reduce((sum, [word, weight]) => sum + weight * (b.get(word) ?? 0), 0);
  const asked = weights(query);
  return all
    .map(({ id, words }) => [id, weights(words)])
    .map(([id, own]) => [id, dot(own, asked) / Math.sqrt(dot(own, own) * dot(asked, asked))])
    .filter(([, score]) => score > 0);
}

const someWords = fc
  .array(fc.oneof({ weight: 9, arbitrary: fc.nat(12) }, fc.constantFrom(2 ** 31, 2 ** 32 - 1)), {
    maxLength: 15,
  })
  .map((words) => Uint32Array.from(words));

test("scores are the cosines of TF-IDF weights, and a limit keeps the best", () => {
  const property = fc.property(fc.array(someWords, { maxLength: 12 }), someWords, (lists, words) => {
    const all = lists.map((each, at) => ({ id: `${at}`, words: each }));
    const built = searchIndex(all);
    const hits = search(built, { words }, { limit: Infinity });
    const wanted = new Map(plainScores(all, words));
    expect(hits.length).toBe(wanted.size);
    for (const { id, score } of hits) expect(score).toBeCloseTo(wanted.get(id), 5);
    expect(hits).toEqual(hits.toSorted((a, b) => b.score - a.score));
    expect(search(built, { words }, { limit: 2 })).toEqual(hits.slice(0, 2));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("among many images of any length, a limit keeps the best, with ties by id", () => {
  const lists = fc.array(fc.array(fc.nat(40), { maxLength: 60 }), { minLength: 1, maxLength: 20 });
  const property = fc.property(
    lists,
    fc.integer({ min: 30, max: 200 }),
    fc.integer({ min: 1, max: 70 }),
    (kinds, count, limit) => {
      const all = Array.from({ length: count }, (_, at) => ({
        id: `${(at * 211) % 1000}`,
        words: Uint32Array.from(kinds[at % kinds.length]),
      }));
      const built = searchIndex(all);
      const words = Uint32Array.from({ length: 30 }, (_, at) => (at * limit) % 45);
      const hits = search(built, { words }, { limit: Infinity });
      const sharing = all.filter((image) => image.words.some((word) => words.includes(word)));
      expect(hits.map(({ id }) => id).sort()).toEqual(sharing.map(({ id }) => id).sort());
      expect(hits).toEqual(hits.toSorted((a, b) => b.score - a.score || (a.id < b.id ? -1 : 1)));
      expect(search(built, { words }, { limit })).toEqual(hits.slice(0, limit));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("a search that runs out of memory halfway leaves no trace in the next", () => {
  const query = { words: images[3].words };
  const expected = search(index, query, { limit: 1 });
  const attempt = (limit) => {
    try {
      return search(index, query, { limit });
    } catch (error) {
      return error.code;
    }
  };
  onTestFinished(() => setMemoryLimit(null));
  let recoveries = 0;
  for (let bytes = 1024; bytes < 4096; bytes += 64) {
    setMemoryLimit(bytes);
    const long = attempt(Infinity);
    const short = attempt(1);
    if (long !== "LIMIT_EXCEEDED" || short === "LIMIT_EXCEEDED") continue;
    expect(short).toEqual(expected);
    recoveries++;
  }
  expect(recoveries).toBeGreaterThan(0);
});

test("finds a leaning view among clutter, and where it lies", () => {
  const [best, ...others] = search(
    index,
    viewOf(images[7], LEANING, clutter, (_, row) => row < 50),
  );
  expect(best).toMatchObject({ id: "image 7", verified: true });
  expect(best.inliers).toBeGreaterThanOrEqual(45);
  for (const [x, y] of [
    [0, 0],
    [600, 0],
    [600, 400],
    [0, 400],
  ])
    expect(maxDifference(project(best.matrix.data, x, y), project(LEANING, x, y))).toBeLessThan(1);
  expect(others.map(({ verified, matrix }) => [verified, matrix])).toEqual(Array(9).fill([false, null]));
});

test("geometry outranks the same words in other places", () => {
  const query = viewOf(images[7], LEANING, clutter, (_, row) => row < 40);
  const scrambled = { id: "scrambled", words: query.words, frames: query.frames.toReversed() };
  const both = mergeSearchIndexes([index, searchIndex([scrambled])]);
  expect(search(both, query, { verify: 0 })[0]).toMatchObject({ id: "scrambled", inliers: 0 });
  expect(search(both, query).filter(({ verified }) => verified)).toMatchObject([{ id: "image 7" }]);
  expect(search(both, query, { limit: 1 })[0].id).toBe("image 7");
});

test("a shared logo or banner is not verified, but a crop of that size is", () => {
  const cover = randomImage("cover", 2000, 1e6, 1);
  const one = searchIndex([cover]);
  const inLogo = ([x, y]) => x < 110 && y < 80;
  for (const keeps of [inLogo, ([, y]) => y < 12]) {
    const [hit] = search(one, viewOf(cover, SHIFT, clutter, keeps));
    expect(hit.inliers).toBeGreaterThan(40);
    expect(hit.verified).toBe(false);
  }
  expect(search(one, viewOf(cover, SHIFT, { words: [], frames: [] }, inLogo))[0].verified).toBe(true);
});

test("chance and repeated points verify nothing", () => {
  const crowded = searchIndex([randomImage("a", 1500, 400, 1), randomImage("b", 1500, 400, 2)]);
  for (let seed = 3; seed < 8; seed++)
    expect(search(crowded, randomImage("", 1500, 400, seed)).map(({ verified }) => verified)).toEqual([
      false,
      false,
    ]);
  const point = { id: "point", words: images[0].words, frames: Array(200).fill([5, 5, 2, 1]) };
  expect(search(searchIndex([point]), point)).toMatchObject([{ inliers: 1, verified: false }]);
});

test("one image, no images, no words and no frames", () => {
  const [hit] = search(searchIndex([images[0]]), images[0]);
  expect(hit.verified).toBe(true);
  expect(hit.score).toBeCloseTo(1, 5);
  expect(search(searchIndex([]), images[0])).toEqual([]);
  expect(search(index, { words: new Uint32Array(0), frames: [] })).toEqual([]);
  const mixed = searchIndex([images[0], { id: "bare", words: images[1].words }]);
  expect(search(mixed, images[1])[0]).toMatchObject({ id: "bare", inliers: 0, verified: false });
});

test("a merged index answers exactly as one built at once", () => {
  const parts = fc.array(fc.array(fc.tuple(fc.nat(7), fc.nat(9), fc.boolean()), { maxLength: 5 }), {
    maxLength: 4,
  });
  const property = fc.property(parts, fc.array(fc.nat(7), { maxLength: 3 }), (picks, dropped) => {
    const lists = picks.map((list) =>
      list.map(([id, at, isBare]) => ({
        ...images[at],
        id: `${id}`,
        frames: isBare ? undefined : images[at].frames,
      })),
    );
    const without = dropped.map(String);
    const merged = mergeSearchIndexes(
      lists.map((list) => searchIndex(list)),
      { without },
    );
    const latest = [...new Map(lists.flat().map((image) => [image.id, image])).values()];
    const whole = searchIndex(latest.filter(({ id }) => !without.includes(id)).reverse());
    const query = viewOf(images[3], LEANING, clutter);
    expect(search(merged, query)).toEqual(search(whole, query));
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("gives its images back, and copies those that a generator reuses", () => {
  const reused = new Uint32Array(200);
  function* reusing() {
    for (const image of images) {
      reused.set(image.words);
      yield { ...image, words: reused };
    }
  }
  const back = [...indexedImages(searchIndex(reusing()))][5];
  expect(back.words).toEqual(images[5].words.toSorted());
  const row = images[5].words.indexOf(back.words[0]);
  expect(maxDifference(back.frames.data.subarray(0, 4), images[5].frames[row])).toBeLessThan(0.7);
});

test("is saved in 7 bytes a feature and 8 a word, with any ids", () => {
  expect(encodeSearchIndex(index).length).toBeLessThan(7 * 60 * 200 + 8 * 5000 + 60 * 48);
  const odd = searchIndex(["", "__proto__", "a\0\n\ud800é"].map((id, at) => randomImage(id, 20, 50, at)));
  expect(decodeSearchIndex(encodeSearchIndex(odd))).toEqual(odd);
  expect(search(structuredClone(index), images[2])).toEqual(search(index, images[2]));
  expectDamageRefused(encodeSearchIndex(odd), decodeSearchIndex, (damaged) => {
    search(mergeSearchIndexes([damaged]), randomImage("", 20, 50, 1));
  });
});

test("opens format 1", () => {
  const saved = decodeSearchIndex(readFileSync(new URL("format-1.vlm", import.meta.url)));
  expect(search(saved, randomImage("", 30, 500, 1))[0]).toMatchObject({
    id: "b",
    inliers: 30,
    verified: true,
  });
});

test.each([
  [() => searchIndex(5), /^INVALID_INPUT.*images must be an array/],
  [() => searchIndex([{ id: 1, words: images[0].words }]), /images\[0\]\.id must be a string/],
  [() => searchIndex([{ id: "a", words: [1] }]), /images\[0\]\.words must be Uint32Array/],
  [() => searchIndex([{ ...images[0], frames: [[1, 2, 3, 4]] }]), /frames\.rows must be 200/],
  [() => search(index, { words: Uint32Array.of(1), frames: [[1, 2]] }), /frames\.cols must be at least 4/],
  [() => search(index, { words: Uint32Array.of(1), frames: [[1, NaN, 1, 0]] }), /row 0, column 1/],
  [() => search(index, { words: Uint32Array.of(1), frames: [[1, 1, 0, 0]] }), /a scale above 0/],
  [() => search({}, images[0]), /index must be an index from searchIndex/],
  [() => search(index, images[0], { limit: 0 }), /^INVALID_OPTION.*limit/],
  [() => mergeSearchIndexes([index], { without: "image 1" }), /^INVALID_OPTION.*without/],
])("refuses bad input %#", (call, message) => expect(thrown(call)).toMatch(message));

test("indexedImages gives the chosen images just as it gives them among all", () => {
  const images = ["a", "b", "c"].map((id, seed) => ({
    id,
    words: Uint32Array.of(7, seed, 7, 90 + seed),
    frames: seed === 1 ? undefined : [0, 1, 2, 3].map((row) => [row * 9, row * seed, 2, row]),
  }));
  const index = searchIndex(images);
  expect([...indexedImages(index, { ids: ["c", "b", "none"] })]).toEqual([...indexedImages(index)].slice(1));
});
