import { drawImage, grayPhoto, randomBytes, tileImage } from "@vl/fixtures";
import { mser } from "@vl/mser";
import fc from "fast-check";
import { expect, test } from "vitest";

// An 8-bit image is searched in tiles of 256 × 64, and the same values in 16 bits all at once.
function expectSameAsUntiled(image, options) {
  const all = { polarity: "dark", minPixels: 0, maxArea: 1, ...options };
  const tiled = mser(image, all);
  const untiled = mser({ ...image, data: Uint16Array.from(image.data) }, all);
  expect(tiled.stats).toEqual(untiled.stats);
  const text = ({ regions }) => regions.map((region) => JSON.stringify(region));
  const wanted = text(untiled);
  expect(text(tiled).find((region, index) => region !== wanted[index])).toBeUndefined();
  return tiled.regions.length;
}

test("random images give the same regions in tiles, at every kind of edge", () => {
  let seen = 0;
  const property = fc.property(
    fc.constantFrom(24, 31, 63, 64, 65, 128, 255, 256, 257, 264, 320, 513),
    fc.constantFrom(8, 9, 63, 64, 65, 130),
    fc.constantFrom([2, 255], [3, 1], [8, 2], [40, 1], [256, 1]),
    fc.constantFrom(1, 2, 7),
    fc.nat(),
    fc.record({
      delta: fc.constantFrom(0, 1, 5, 30),
      maxVariation: fc.constantFrom(0.25, 2),
      minDiversity: fc.constantFrom(0, 0.2),
      connectivity: fc.constantFrom("full", "face"),
    }),
    (width, height, [levels, step], grain, seed, options) => {
      const values = randomBytes(width * height, seed, levels);
      const draw = (x, y) => step * values[Math.floor(y / grain) * width + Math.floor(x / grain)];
      seen += expectSameAsUntiled(drawImage(width, height, draw), options);
    },
  );
  fc.assert(property, { numRuns: 60 });
  expect(seen).toBeGreaterThan(1000);
});

const ruler = (at) => 31 - Math.clz32(at & -at);
const patterns = {
  "the most basins, each as deep as can be": (x, y) => ((x + y) % 2) * 255,
  "the most basins, all shallow": (x, y) => (x + y) % 2,
  "basins that merge in pairs, then pairs of pairs": (x, y) =>
    1 + Math.max(2 * ruler(x + 1), 2 * ruler(y + 1) + 1),
  "rings across many tiles": (x, y) => Math.floor(Math.hypot(x - 256, y - 64) * 9) % 256,
  "lines that touch only by their corners": (x, y) => ((x + y) % 5 ? 200 : (x - y + 999) % 97),
  "a slope down to the south-west": (x, y) => (999 + (x >> 2) - y) % 256,
  "a flat image": () => 255,
};

test.each(Object.keys(patterns))("%s", (name) => {
  for (const connectivity of ["full", "face"])
    expectSameAsUntiled(drawImage(530, 140, patterns[name]), { connectivity, delta: 1 });
});

test("a halftone so large that tiles give up part of the way through", () => {
  const halftone = (x, y) => (x < 256 ? 100 + ((x * y) % 7) : ((x + y) % 2) * 255);
  expect(
    expectSameAsUntiled(drawImage(800, 400, halftone), { connectivity: "face", minPixels: 2 }),
  ).toBeGreaterThan(0);
});

test("a photo", async () => {
  expect(expectSameAsUntiled(tileImage(await grayPhoto("coffee.png"), 900, 500), {})).toBeGreaterThan(100);
});
