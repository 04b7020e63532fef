import { asFloats, digest, drawImage, noiseImage, shareWithin, thrown } from "@vl/fixtures";
import { slic } from "@vl/slic";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });

/** The labels after the first assignment, which are exact for whole samples and this weight. */
function referenceFirstRound({ data, width, height }, size, factor) {
  const at = (x, y) => data[y * width + x];
  const isBorder = (x, y) => x === 0 || y === 0 || x === width - 1 || y === height - 1;
  const strength = ({ x, y }) =>
    isBorder(x, y) ? 0 : (at(x + 1, y) - at(x - 1, y)) ** 2 + (at(x, y + 1) - at(x, y - 1)) ** 2;
  const least = (items, costOf) => items.reduce((best, item) => (costOf(item) < costOf(best) ? item : best));
  const pixels = [...data.keys()].map((index) => ({ x: index % width, y: Math.floor(index / width) }));
  const columns = Math.ceil(width / size);
  const seeds = Array.from({ length: columns * Math.ceil(height / size) }, (_, label) => {
    const tile = { column: label % columns, row: Math.floor(label / columns) };
    const x = Math.min(width - 1, tile.column * size + Math.ceil(size / 2));
    const y = Math.min(height - 1, tile.row * size + Math.ceil(size / 2));
    const around = pixels.filter((pixel) => Math.abs(pixel.x - x) < 2 && Math.abs(pixel.y - y) < 2);
    return { label, ...tile, ...least(around, strength) };
  });
  const isNear = (tile, position) => [0, 1].includes(tile - Math.floor(position / size - 0.5));
  return Uint32Array.from(pixels, ({ x, y }) => {
    const rivals = seeds.filter(({ column, row }) => isNear(column, x) && isNear(row, y));
    return least(
      rivals,
      (seed) => (at(x, y) - at(seed.x, seed.y)) ** 2 + factor * ((x - seed.x) ** 2 + (y - seed.y) ** 2),
    ).label;
  });
}

test.each(Object.keys(cases))("%s: gives exactly VLFeat's labels", (name) => {
  expect(digest(slic(...cases[name]).labels)).toBe(recorded[name]);
});

test("the first round follows the definition", () => {
  fc.assert(
    fc.property(
      between(1, 24),
      between(1, 20),
      between(1, 12),
      between(0, 99),
      fc.nat(),
      (width, height, regionSize, factor, seed) => {
        const image = noiseImage(width, height, seed);
        const options = {
          regionSize,
          regularizer: factor * regionSize ** 2,
          minRegionSize: 0,
          maxIterations: 1,
        };
        expect(slic(image, options).labels).toEqual(referenceFirstRound(image, regionSize, factor));
      },
    ),
  );
});

test("adding a constant to the samples changes next to nothing", () => {
  const image = drawImage(60, 40, (x, y) => 80 + 60 * Math.sin(x / 7) * Math.cos(y / 5));
  const brighter = { ...image, data: image.data.map((value) => value + 64) };
  const options = { regionSize: 10, regularizer: 400 };
  expect(shareWithin(slic(image, options).labels, slic(brighter, options).labels, 0)).toBeGreaterThan(0.99);
});

test("an image smaller than a region is one superpixel", () => {
  expect(slic(noiseImage(3, 2, 1, 3), { regionSize: 16, regularizer: 1 }).labels).toEqual(new Uint32Array(6));
});

test("refuses NaN and missing options", () => {
  const image = asFloats(noiseImage(9, 9, 1, 3));
  expect(thrown(() => slic(image, { regionSize: 4 }))).toMatch(/INVALID_OPTION: regularizer/);
  image.data[31] = Number.NaN;
  expect(thrown(() => slic(image, { regionSize: 4, regularizer: 1 }))).toMatch(/image.data at x 1, y 1/);
});
