// Alignment is checked against the images, and works across sensors.
import { resize, smooth } from "@vl/core/image";
import { alignedImage, alignImages, photoCollection, searchPhotos } from "@vl/jobs";
import { describe, expect, test } from "vitest";
import { mapped, missOf, motion, moved, OVERLAYS, SIZE, scene, starField } from "./align-cases";

const [cup, cat, astronaut, camera] = await Promise.all(
  ["coffee.png", "chelsea.png", "astronaut.png", "camera.png"].map(scene),
);
const truth = motion(4);
const negative = (image) => mapped(image, (value) => 255 - value);

describe.each(Object.entries(OVERLAYS))("a shared %s", (_, overlay) => {
  test("does not align different scenes", () => {
    expect(alignImages(overlay(astronaut), overlay(cat))).toBeNull();
  });

  test("does not hide the motion of a soft scene", () => {
    const soft = mapped(smooth(astronaut, 2.5), (value) => 70 + value / 3);
    expect(missOf(alignImages(overlay(soft), overlay(moved(soft, truth))), truth)).toBeLessThan(1);
  });

  test("does not stop a still scene from aligning", () => {
    expect(missOf(alignImages(overlay(cup), overlay(cup)), motion(0, 1, 0, 0))).toBeLessThan(0.1);
  });
});

const SPOILED = {
  "a hot spot in 16 bits": (image) =>
    mapped(
      image,
      (value, x, y) => (Math.abs(x - 90) < 2 && Math.abs(y - 50) < 2 ? 65535 : 300 + value),
      Uint16Array,
    ),
  "a strip of −9999": (image) => mapped(image, (value, _, y) => (y < 35 ? -9999 : value / 255), Float32Array),
  "a side of the least float": (image) =>
    mapped(image, (value, x) => (x < 120 ? -3.4e38 : value), Float32Array),
};

describe.each(Object.entries(SPOILED))("%s", (_, spoil) => {
  test("does not flatten the image for alignment", () => {
    expect(missOf(alignImages(spoil(cup), spoil(moved(cup, truth)), { maxSide: 300 }), truth)).toBeLessThan(
      0.5,
    );
  });

  test("nor for search", () => {
    const collection = photoCollection([
      { id: "cat", image: cat },
      { id: "cup", image: spoil(cup) },
    ]);
    expect(searchPhotos(collection, moved(cup, truth))[0]).toMatchObject({ id: "cup", verified: true });
  });
});

test.each([
  ["a negative", negative, truth],
  ["a negative, on its side", negative, motion(95)],
  ["a negative, enlarged", negative, motion(-10, 1.5)],
  [
    "contrast that rises and falls",
    (image) => mapped(image, (value) => Math.abs(2 * value - 230)),
    motion(-15, 0.8),
  ],
])("%s aligns", (_, sensor, matrix) => {
  const alignment = alignImages(cup, sensor(moved(cup, matrix)));
  expect(missOf(alignment, matrix)).toBeLessThan(1);
  expect(alignment.agreement).toBeGreaterThan(0.7);
});

test("the two ends of an exposure bracket align", () => {
  const dark = mapped(cup, (value) => (value * value) / 1500);
  const blown = mapped(moved(cup, truth), (value) => 3.5 * value);
  expect(missOf(alignImages(dark, blown), truth)).toBeLessThan(1);
});

test.each(["similarity", "affine"])("a negative aligns by a %s", (model) => {
  const alignment = alignImages(cup, negative(moved(cup, truth)), { model });
  expect(missOf(alignment, truth)).toBeLessThan(0.5);
  expect([...alignment.matrix.data.subarray(6)]).toEqual([0, 0, 1]);
});

test("thorough: false tries SIFT alone, and still checks it", () => {
  const quickly = (moving, fixed) => alignImages(moving, fixed, { thorough: false });
  expect(missOf(quickly(cup, moved(cup, truth)), truth)).toBeLessThan(0.1);
  expect(quickly(cat, negative(moved(cat, motion(40))))).toBeNull();
  expect(quickly(OVERLAYS.bar(cup), OVERLAYS.bar(cat))).toBeNull();
});

test.each([0, 3, 140])("faint stars align after a rotation of %d°, in spite of hot pixels", (degrees) => {
  const matrix = motion(degrees);
  expect(
    missOf(alignImages(starField(1, motion(0, 1, 0, 0), 2), starField(1, matrix, 3)), matrix),
  ).toBeLessThan(0.5);
});

test("different stars do not align", () => {
  expect(alignImages(starField(1, truth, 2), starField(5, truth, 3))).toBeNull();
});

test("agreement is the share of the overlap that is the same", () => {
  const halved = mapped(cup, (value, x, y) =>
    x > SIZE.width / 2 ? astronaut.data[y * SIZE.width + x] : value,
  );
  expect(alignImages(cup, moved(cup, truth)).agreement).toBeGreaterThan(0.95);
  const { agreement } = alignImages(halved, moved(cup, truth));
  expect(Math.abs(agreement - 0.55)).toBeLessThan(0.12);
});

test("a small object aligns between two different scenes", () => {
  const size = { width: 800, height: 600 };
  const object = resize(astronaut, { width: 170 });
  const showing = (backdrop, left, top) =>
    mapped(resize(backdrop, size), (value, x, y) => {
      const isInside = x >= left && y >= top && x < left + object.width && y < top + object.height;
      return isInside ? object.data[(y - top) * object.width + x - left] : value;
    });
  const alignment = alignImages(showing(cat, 100, 90), showing(camera, 220, 150));
  expect(missOf(alignment, motion(0, 1, 120, 60))).toBeLessThan(1);
  expect(alignment.agreement).toBeLessThan(0.3);
});

test("alignedImage takes the fixed image for its size", () => {
  const fixed = resize(cat, { width: 90 });
  expect(alignedImage(cup, truth, fixed)).toEqual(
    alignedImage(cup, truth, { width: 90, height: fixed.height }),
  );
});
