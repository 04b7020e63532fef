import { readFileSync } from "node:fs";
import { resize } from "@vl/core/image";
import { asFloats, drawImage, expectDamageRefused, grayPhoto, maxDifference, thrown } from "@vl/fixtures";
import { transformPoints, warpImage } from "@vl/geometry";
import { hikmeans } from "@vl/hikmeans";
import {
  collectionFromFeatures,
  decodeCollection,
  encodeCollection,
  groupPhotos,
  hitOutline,
  photoCollection,
  photoFeatures,
  searchPhotos,
} from "@vl/jobs";
import { expect, test } from "vitest";

const [astronaut, camera, cat, coffee] = await Promise.all(
  ["astronaut", "camera", "chelsea", "coffee"].map((name) => grayPhoto(`${name}.png`)),
);
const LEANING = [
  [0.6, -0.3, 220],
  [0.25, 0.6, 20],
  [2e-4, -1e-4, 1],
];
const snapshotOf = (image) => warpImage(image, LEANING, { width: 640, height: 480, fill: 90 });
const snapshot = snapshotOf(astronaut);
const blank = drawImage(64, 48, () => 200);
const progress = [];
const collection = photoCollection(
  Object.entries({ astronaut, camera, blank }).map(([id, image]) => ({ id, image })),
  { onProgress: (step) => progress.push(step) },
);
const found = (...args) =>
  searchPhotos(...args)
    .filter(({ verified }) => verified)
    .map(({ id }) => id);
const kept = (id, features, more) => ({ id, count: features.frames.rows, read: () => features, ...more });

test("finds a photo in a snapshot of any sample type, and nothing in others", () => {
  expect(found(collection, snapshot)).toEqual(["astronaut"]);
  expect(found(collection, asFloats(snapshotOf(camera)))).toEqual(["camera"]);
  expect(found(collection, coffee)).toEqual([]);
  expect(searchPhotos(collection, blank)).toEqual([]);
});

test("reports progress that never falls and reaches its total", () => {
  expect(progress).toEqual(progress.toSorted((a, b) => a.done - b.done));
  expect(progress.at(-1)).toEqual({ done: 3, total: 3 });
});

test("outlines a large photo in a large snapshot, in full-size pixels, from a collection of one", () => {
  const one = photoCollection([{ id: "large", image: resize(astronaut, { scale: 3 }) }]);
  const [hit] = searchPhotos(one, resize(snapshot, { scale: 4 }));
  const corners = [
    [-0.5, -0.5],
    [511.5, -0.5],
    [511.5, 511.5],
    [-0.5, 511.5],
  ];
  const wanted = transformPoints(LEANING, corners).data.map((value) => 4 * value + 1.5);
  expect(maxDifference(hitOutline(one, hit).data, wanted)).toBeLessThan(6);
  const [reduced] = searchPhotos(one, snapshot, { original: { width: 2560, height: 1920 } });
  expect(maxDifference(hitOutline(one, reduced).data, wanted)).toBeLessThan(6);
  expect(found(one, camera)).toEqual([]);
});

test("looks closer for an object that fills little of a large photo", () => {
  const scene = warpImage(
    astronaut,
    [
      [0.15, 0, 800],
      [0, 0.15, 300],
      [0, 0, 1],
    ],
    { width: 1280, height: 400, fill: 90 },
  );
  expect(found(collection, scene)).toEqual(["astronaut"]);
  expect(found(collection, scene, { thorough: false })).toEqual([]);
});

test("collections without features answer, and are saved", () => {
  for (const photos of [[], [{ id: "dot", image: drawImage(1, 1, () => 0) }]]) {
    const empty = decodeCollection(encodeCollection(photoCollection(photos)));
    expect(empty.index.ids.length).toBe(photos.length);
    expect(searchPhotos(empty, cat)).toEqual([]);
    expect(groupPhotos(empty)).toEqual([]);
  }
});

test("keeps its vocabulary for a small change, and trains another once it is outgrown", () => {
  const [a, b, c] = [astronaut, camera, coffee].map((image) => photoFeatures(image));
  const small = photoFeatures(resize(cat, { maxSide: 130 }));
  const first = collectionFromFeatures([kept("a", a), kept("b", b), kept("gone", c)]);
  const unread = { read: () => expect.unreachable() };
  const second = collectionFromFeatures(
    [kept("a", a, unread), kept("b", small, { hasChanged: true }), kept("gone", c, unread)],
    { previous: first },
  );
  expect(second.vocabulary).toBe(first.vocabulary);
  expect([found(second, cat), found(second, camera)]).toEqual([["b"], []]);
  const photos = [kept("a", a), kept("b", small), kept("new", b)];
  expect(encodeCollection(collectionFromFeatures(photos, { previous: second }))).toEqual(
    encodeCollection(collectionFromFeatures(photos)),
  );
});

test("groups cropped, turned and leaning copies", () => {
  const crop = warpImage(
    astronaut,
    [
      [1, 0, -130],
      [0, 1, -40],
      [0, 0, 1],
    ],
    { width: 220, height: 220 },
  );
  const turned = warpImage(
    cat,
    [
      [0, -1, 299],
      [1, 0, 0],
      [0, 0, 1],
    ],
    { width: 300, height: 451 },
  );
  const features = new Map(
    Object.entries({ astronaut, cat, crop, coffee, snapshot, turned }).map(([id, image]) => [
      id,
      photoFeatures(image),
    ]),
  );
  const all = collectionFromFeatures([...features].map(([id, each]) => kept(id, each)));
  const wanted = [
    ["astronaut", "crop", "snapshot"],
    ["cat", "turned"],
  ];
  expect(groupPhotos(all)).toEqual(wanted);
  expect(groupPhotos(all, { featuresOf: (id) => features.get(id) })).toEqual(wanted);
});

test("a saved collection answers alike, format 1 opens, and damage is refused", () => {
  expect(searchPhotos(decodeCollection(encodeCollection(collection)), snapshot)).toEqual(
    searchPhotos(collection, snapshot),
  );
  const file = readFileSync(new URL("collection-format-1.vlm", import.meta.url));
  expect(found(decodeCollection(file), cat)).toEqual(["chelsea.png"]);
  expectDamageRefused(file, decodeCollection);
});

test.each([
  [() => photoCollection(cat), /photos must be an array/],
  [() => photoCollection([{ id: 1, image: cat }]), /photos\[0\]\.id must be a string/],
  [() => photoCollection([{ id: "a", image: "a.jpg" }]), /photos\[0\]\.image must be decoded pixels/],
  [() => photoCollection([], { sead: 1 }), /Did you mean "seed"/],
  [() => searchPhotos(collection.index, cat), /must be a collection/],
  [() => searchPhotos(collection, cat, { limit: 0 }), /^INVALID_OPTION.*limit/],
  [
    () => collectionFromFeatures([kept("a", photoFeatures(blank), { count: 2 })]),
    /descriptors\.data\.length must be 2 × 128/,
  ],
])("refuses bad input %#", (call, message) => expect(thrown(call)).toMatch(message));

test("the vocabulary is the tree that hikmeans gives, and kept features give the same collection", async () => {
  const photos = await Promise.all(
    ["coffee.png", "text.png"].map(async (id) => ({ id, image: await grayPhoto(id) })),
  );
  const features = photos.map(({ image }) => photoFeatures(image));
  const made = photoCollection(photos, { seed: 3 });
  const { k, depth } = made.vocabulary;
  const descriptors = features.map((each) => each.descriptors);
  expect(made.vocabulary).toEqual(hikmeans(descriptors, { k, depth, maxIterations: 10, seed: 3 }).model);
  const kept = photos.map(({ id }, at) => ({
    id,
    count: features[at].frames.rows,
    read: () => features[at],
  }));
  expect(collectionFromFeatures(kept, { seed: 3 })).toEqual(made);
});
