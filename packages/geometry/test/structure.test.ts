import { drawImage, grayPhoto, tileImage } from "@vl/fixtures";
import { compareStructure, describeStructure } from "@vl/geometry/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

const photo = await grayPhoto("coffee.png");
const cut = (x, y) => tileImage(photo, 161, 129, 300 + x, 200 + y);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

test("templates find a shift, whatever the sign of the contrast", () => {
  const shift = fc.integer({ min: -9, max: 9 });
  fc.assert(
    fc.property(shift, shift, fc.boolean(), (x, y, isNegative) => {
      const second = cut(-x, -y);
      if (isNegative) second.data = second.data.map((value) => 255 - value);
      const templates = compareStructure(cut(0, 0), second, []);
      expect(median(templates.map(({ shiftX, shiftY }) => Math.hypot(shiftX - x, shiftY - y)))).toBeLessThan(
        0.3,
      );
    }),
    { numRuns: 20 },
  );
});

test("only the region counts, and its edge is no structure", () => {
  const half = drawImage(160, 128, (x) => (x < 80 ? 200 : 0));
  const templates = compareStructure(half, half, [{ x: -1, y: 0, offset: 75 }]);
  expect(templates).toHaveLength(5 * 8);
  expect(Math.max(...templates.map(({ firstEnergy }) => firstEnergy))).toBeLessThan(1e-3);
});

test("a rotated grid describes the rotated image", () => {
  const image = tileImage(photo, 100, 100, 300, 200);
  const rotated = drawImage(100, 100, (x, y) => image.data[(99 - x) * 100 + y]);
  const describeAt = (source, angle, x, y) => {
    const [{ frames, descriptors }] = describeStructure(source, [{ step: 2, scale: 1, angle }]);
    const row = Array.from({ length: frames.rows }).findIndex(
      (_, at) => frames.data[2 * at] === x && frames.data[2 * at + 1] === y,
    );
    return descriptors.data.subarray(128 * row, 128 * row + 128);
  };
  const wanted = describeAt(image, 0, 48.5, 50.5);
  expect(wanted).toHaveLength(128);
  const gapTo = (other) => Math.hypot(...Array.from(wanted, (value, at) => value - other[at]));
  expect(gapTo(describeAt(rotated, Math.PI / 2, 48.5, 48.5))).toBeLessThan(
    gapTo(describeAt(rotated, 0, 48.5, 48.5)) / 20,
  );
});

test.each([
  [1, 1],
  [3, 200],
  [200, 5],
  [17, 17],
])("an image of %d × %d has no descriptors, and traps nothing", (width, height) => {
  const image = tileImage(photo, width, height);
  expect(describeStructure(image, [{ step: 4, scale: 1, angle: 0 }])[0].frames.rows).toBe(0);
  expect(compareStructure(image, image, []).length).toBeLessThanOrEqual(1);
});
