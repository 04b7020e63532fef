import { readFileSync } from "node:fs";
import { Random } from "@vl/core";
import { resize } from "@vl/core/image";
import {
  drawImage,
  expectDamageRefused,
  maxDifference,
  noiseImage,
  photo,
  thrown,
  tileImage,
} from "@vl/fixtures";
import {
  boxOverlap,
  decodeHogDetector,
  encodeHogDetector,
  HOG_WINDOW_SCALE,
  hog,
  hogDetect,
  hogWindows,
} from "@vl/hog";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const astronaut = await photo("astronaut.png");
const FACE = { x: 176, y: 72, width: 96, height: 96 };
const ALL = { threshold: -Infinity, maxOverlap: 1, clip: false };

function randomDetector(across, down, cellSize, seed = 0) {
  const [width, height, random] = [across * cellSize, down * cellSize, new Random(seed)];
  const template = { ...hog(noiseImage(8, 8, 0)), width: across, height: down };
  template.data = Float32Array.from({ length: 31 * across * down }, () => random.real3() - 0.5);
  return { template, bias: 0.25, cellSize, box: { x: 0, y: 0, width, height }, minHeight: height };
}

const faceDetector = () => decodeHogDetector(readFileSync(new URL("format-1.vlm", import.meta.url)));

describe("hogWindows", () => {
  test("at the image's own size, gives the cells of hog", () => {
    const property = fc.property(
      fc.integer({ min: 2, max: 9 }),
      fc.integer({ min: 1, max: 4 }),
      fc.nat(),
      (cellSize, channels, seed) => {
        const image = noiseImage(10 * cellSize + (seed % 5), 9 * cellSize, seed, channels);
        const { data, width, height } = hog(image, { cellSize });
        const box = { x: 3 * cellSize, y: 2 * cellSize, width: 3 * cellSize, height: 4 * cellSize };
        const ours = hogWindows(image, randomDetector(3, 4, cellSize), [box]).data;
        const wanted = Array.from(
          ours,
          (_, at) =>
            HOG_WINDOW_SCALE *
            data[(Math.floor(at / 12) * height + 2 + (Math.floor(at / 3) % 4)) * width + 3 + (at % 3)],
        );
        expect(maxDifference(ours, wanted)).toBeLessThan(0.501);
      },
    );
    fc.assert(property);
  });

  test("mirrors as a mirrored image does, and reduces as resize does", () => {
    const detector = randomDetector(6, 6, 8);
    const mirrored = drawImage(
      512,
      512,
      (x, y, channel) => astronaut.data[(y * 512 + 511 - x) * 3 + channel],
      3,
    );
    expect(hogWindows(astronaut, detector, [FACE], { mirror: true })).toEqual(
      hogWindows(mirrored, detector, [{ ...FACE, x: 512 - 176 - 96 }]),
    );
    expect(hogWindows(astronaut, detector, [FACE])).toEqual(
      hogWindows(resize(astronaut, { scale: 0.5 }), detector, [{ x: 88, y: 36, width: 48, height: 48 }]),
    );
  });
});

describe("hogDetect", () => {
  const expectScoresOfWindows = (image, detector, options) => {
    const inside = hogDetect(image, detector, { ...ALL, ...options }).filter(
      ({ x, y, width, height }) =>
        Math.min(x, y, image.width - x - width, image.height - y - height) >
        (3 * height) / detector.template.height,
    );
    const { data, cols } = hogWindows(image, detector, inside);
    const wanted = inside.map((_, row) =>
      detector.template.data.reduce(
        (sum, weight, at) => sum + (weight * data[row * cols + at]) / HOG_WINDOW_SCALE,
        detector.bias,
      ),
    );
    expect(inside.length).toBeGreaterThan(0);
    expect(
      maxDifference(
        inside.map(({ score }) => score),
        wanted,
      ),
    ).toBeLessThan(0.01);
    return inside;
  };

  test("a score is the template times the window, at every level", () => {
    const sides = fc.integer({ min: 1, max: 5 });
    const property = fc.property(
      sides,
      sides,
      fc.integer({ min: 3, max: 8 }),
      fc.nat(),
      (across, down, cellSize, seed) => {
        const image = noiseImage(14 * cellSize + (seed % 7), 13 * cellSize, seed, 1 + (seed % 4));
        expectScoresOfWindows(image, randomDetector(across, down, cellSize, seed), {
          levels: 1,
          minHeight: (down * cellSize) / 2,
        });
      },
    );
    fc.assert(property, { numRuns: 15 });
  });

  test("tiles join without a seam, a gap or a repeat", () => {
    const inside = expectScoresOfWindows(noiseImage(1700, 44, 1), randomDetector(2, 2, 4), { maxHeight: 8 });
    expect(new Set(inside.map(({ x, y }) => `${x} ${y}`)).size).toBe(416 * 2);
    expect(inside).toHaveLength(416 * 2);
  });

  test.each([0.6, 1, 1.7])("a saved detector of format 1 finds its object at %d times the size", (scale) => {
    const [best, ...rest] = hogDetect(resize(astronaut, { scale }), faceDetector());
    const wanted = Object.fromEntries(Object.entries(FACE).map(([name, value]) => [name, value * scale]));
    expect(boxOverlap(best, wanted).union).toBeGreaterThan(0.7);
    expect(rest).toEqual([]);
  });

  test("finds an object at the image's corner, and cuts its box off there", () => {
    const [best] = hogDetect(tileImage(astronaut, 200, 200, 186, 82), faceDetector(), { threshold: -0.5 });
    expect(best).toMatchObject({ x: 0, y: 0 });
    expect(boxOverlap(best, { x: 0, y: 0, width: 86, height: 86 }).union).toBeGreaterThan(0.7);
  });

  test("keeps to the heights asked for", () => {
    const heights = (options) =>
      [
        ...new Set(
          hogDetect(noiseImage(99, 99, 0), randomDetector(2, 2, 8), { ...ALL, levels: 1, ...options }).map(
            ({ height }) => height,
          ),
        ),
      ].sort((a, b) => a - b);
    expect(heights({})).toEqual([16, 32, 64, 128]);
    expect(heights({ minHeight: 8, maxHeight: 40 })).toEqual([8, 16, 32]);
    expect(heights({ minHeight: 20, maxHeight: 20 })).toEqual([20]);
    expect(heights({ minHeight: 200 })).toEqual([]);
  });

  test("suppresses as the plain greedy rule does", () => {
    const [image, detector] = [noiseImage(150, 120, 2), randomDetector(3, 2, 6)];
    const kept = [];
    for (const box of hogDetect(image, detector, ALL)) {
      const overlaps = kept.map((better) => boxOverlap(box, better));
      if (overlaps.every(({ union, first, second }) => union <= 0.3 && Math.max(first, second) <= 0.65))
        kept.push(box);
    }
    expect(hogDetect(image, detector, { ...ALL, maxOverlap: 0.3 })).toEqual(kept);
  });

  test("any sample type gives the same, and alpha is ignored", () => {
    const wanted = hogDetect(astronaut, faceDetector());
    const rgba = drawImage(
      512,
      512,
      (x, y, channel) => (channel < 3 ? astronaut.data[(y * 512 + x) * 3 + channel] : x),
      4,
    );
    for (const image of [
      rgba,
      { ...astronaut, data: Uint16Array.from(astronaut.data, (v) => v * 16) },
      { ...astronaut, data: Float32Array.from(astronaut.data, (v) => v / 255) },
    ])
      expect(hogDetect(image, faceDetector())).toEqual(wanted);
  });

  test("an image smaller than the window gives nothing, and bad input is refused", () => {
    const detector = faceDetector();
    for (const [width, height] of [
      [1, 1],
      [500, 20],
      [20, 500],
    ])
      expect(hogDetect(noiseImage(width, height, 0), detector, ALL)).toEqual([]);
    const data = new Float32Array(10000).fill(Number.NaN, 203);
    expect(thrown(() => hogDetect({ data, width: 100, height: 100 }, detector))).toMatch(
      /at x 3, y 2 must be finite/,
    );
    expect(thrown(() => hogDetect(astronaut, { detector }))).toMatch(/detector.template/);
    expect(thrown(() => hogDetect(astronaut, { ...detector, bias: Number.NaN }))).toMatch(/must be finite/);
    expect(thrown(() => hogDetect(astronaut, detector, { minHeight: 90, maxHeight: 80 }))).toMatch(
      /minHeight/,
    );
  });
});

test("a detector survives saving, and damage is refused", () => {
  const detector = randomDetector(2, 3, 4);
  expect(decodeHogDetector(encodeHogDetector(detector))).toEqual(detector);
  expectDamageRefused(encodeHogDetector(detector), decodeHogDetector, (model) =>
    hogDetect(noiseImage(20, 20, 0), model),
  );
});
