// Shared furniture is no match, and a mirrored copy is one.
import { resize } from "@vl/core/image";
import { drawImage, grayPhoto, noiseImage } from "@vl/fixtures";
import { transformPoints, warpImage } from "@vl/geometry";
import { groupPhotos, photoCollection, photoFeatures, searchPhotos } from "@vl/jobs";
import { expect, test } from "vitest";

const SIZE = { width: 360, height: 300 };
const photos = await Promise.all(
  ["astronaut", "chelsea", "coffee"].map(async (name) => resize(await grayPhoto(`${name}.png`), SIZE)),
);
const pattern = resize(noiseImage(60, 50, 1), SIZE);
const at = ({ data, width }, x, y) => data[y * width + x];
const furnished = (isFurniture) => (photo) =>
  drawImage(SIZE.width, SIZE.height, (x, y) => at(isFurniture(x, y) ? pattern : photo, x, y));
const mirrored = (photo) => drawImage(SIZE.width, SIZE.height, (x, y) => at(photo, SIZE.width - 1 - x, y));
const collectionOf = (images) => photoCollection(images.map((image, id) => ({ id: `${id}`, image })));
const found = (...args) =>
  searchPhotos(...args)
    .filter(({ verified }) => verified)
    .map(({ id }) => id);

const FURNITURE = {
  "two toolbars": furnished((_, y) => y < 60 || y > 240),
  "one toolbar": furnished((_, y) => y < 90),
  "a frame": furnished((x, y) => Math.min(x, y, 360 - x, 300 - y) < 45),
  "a logo": furnished((x, y) => x > 220 && y > 190),
  "a watermark": furnished((x, y) => Math.abs(y - 0.8 * x) < 28),
};

test.each(Object.entries(FURNITURE))(
  "%s on different photos is no match, and does not hide one",
  (_, furnish) => {
    const images = photos.map(furnish);
    const collection = collectionOf(images);
    expect(images.map((image) => found(collection, image))).toEqual([["0"], ["1"], ["2"]]);
    expect(found(collection, resize(images[0], { scale: 0.7 }))).toEqual(["0"]);
    expect(found(collection, photos[0])).toEqual(["0"]);
    expect(groupPhotos(collection)).toEqual([]);
  },
);

test("a frame is no match from another viewpoint either", () => {
  const images = photos.map(FURNITURE["a frame"]);
  const leaning = [
    [0.95, -0.25, 100],
    [0.25, 0.95, 10],
    [1e-4, 0, 1],
  ];
  expect(found(collectionOf(images), warpImage(images[0], leaning, { width: 460, height: 400 }))).toEqual([
    "0",
  ]);
});

test("a photo that has scrolled between its toolbars is still found", () => {
  const furnish = FURNITURE["two toolbars"];
  const scrolled = drawImage(SIZE.width, SIZE.height, (x, y) => at(photos[0], x, Math.max(0, y - 50)));
  const [hit] = searchPhotos(collectionOf(photos.map(furnish)), furnish(scrolled));
  expect(hit).toMatchObject({ id: "0", verified: true });
  expect(transformPoints(hit.matrix, [[180, 120]]).data[1]).toBeCloseTo(170, 0);
});

test("a mirrored copy is found beside the original, unless that is turned off", () => {
  const images = [...photos, mirrored(photos[0])];
  const collection = collectionOf(images);
  const hits = searchPhotos(collection, photos[0]).filter(({ verified }) => verified);
  expect(hits.map(({ id }) => id).sort()).toEqual(["0", "3"]);
  const { matrix } = hits.find(({ id }) => id === "3");
  expect(Array.from(transformPoints(matrix, [[100, 80]]).data, Math.round)).toEqual([259, 80]);
  expect(found(collection, photos[0], { mirror: false })).toEqual(["0"]);
  expect(groupPhotos(collection, { featuresOf: (id) => photoFeatures(images[id]) })).toEqual([["0", "3"]]);
});
