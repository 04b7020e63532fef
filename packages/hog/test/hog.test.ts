import { setMemoryLimit } from "@vl/core";
import { drawImage, maxDifference, noiseImage, randomBytes, thrown } from "@vl/fixtures";
import { flipHog, HOG_GLYPH_SIZE, hog, hogFromPolar, hogPermutation, hogSize, renderHog } from "@vl/hog";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gradients, referenceHog } from "./reference";

const between = (min, max) => fc.integer({ min, max });
const options = fc.record({
  cellSize: between(1, 9),
  orientations: between(1, 21),
  variant: fc.constantFrom("uoctti", "dalal-triggs"),
  bilinear: fc.boolean(),
});
// Few levels make many ties between bins and between channels.
const images = fc
  .tuple(between(9, 37), between(9, 22), between(1, 4), fc.nat(), fc.constantFrom(3, 256))
  .map(([width, height, channels, seed, levels]) => ({
    data: randomBytes(width * height * channels, seed, levels),
    width,
    height,
    channels,
  }));
const pixelsOf =
  ({ data, width, channels }) =>
  (x, y, c) =>
    data[(y * width + x) * channels + c];
const asFloats = (field) => ({
  ...field,
  modulus: Float32Array.from(field.modulus),
  angle: Float32Array.from(field.angle),
});

describe("properties", () => {
  test("an image of several bands of cells follows the definition", () => {
    const property = fc.property(
      between(1, 3),
      between(25, 50),
      between(1, 4),
      fc.boolean(),
      (cellSize, down, channels, bilinear) => {
        const width = 60 * cellSize;
        const height = down * cellSize + 1;
        const image = { data: randomBytes(width * height * channels, down), width, height, channels };
        const options = { cellSize, bilinear, orientations: 18, variant: "uoctti" };
        expect(maxDifference(hog(image, options).data, referenceHog(image, options))).toBeLessThan(1e-5);
      },
    );
    fc.assert(property, { numRuns: 4 });
  });

  test("every sample type and option follows the definition", () => {
    const types = fc.constantFrom(
      [Uint8Array, 1],
      [Uint8ClampedArray, 1],
      [Uint16Array, 256],
      [Float32Array, 1 / 256],
      [Float64Array, -4],
    );
    const property = fc.property(images, types, options, (bytes, [Type, scale], options) => {
      const image = { ...bytes, data: Type.from(bytes.data, (v) => v * scale) };
      expect(maxDifference(hog(image, options).data, referenceHog(image, options))).toBeLessThan(1e-5);
    });
    fc.assert(property, { numRuns: 300 });
  });

  test("bytes and floats put every possible gradient of bytes in the same bin", () => {
    // Each 3 × 3 tile has one gradient at its centre.
    const side = 3 * 511;
    const bytes = new Uint8Array(side * side);
    for (let y = -255; y <= 255; y++) {
      for (let x = -255; x <= 255; x++) {
        const centre = (3 * (y + 255) + 1) * side + 3 * (x + 255) + 1;
        bytes[centre + Math.sign(x)] = Math.abs(x);
        bytes[centre + Math.sign(y) * side] = Math.abs(y);
      }
    }
    const floats = Float32Array.from(bytes);
    for (let orientations = 1; orientations <= 10; orientations++) {
      const featuresOf = (data) =>
        Buffer.from(hog({ data, width: side, height: side }, { orientations }).data.buffer);
      expect(featuresOf(bytes).equals(featuresOf(floats))).toBe(true);
    }
  });

  test("an image of many bands follows the definition", () => {
    const image = noiseImage(301, 350, 1, 3);
    const settings = { cellSize: 8, orientations: 9, variant: "uoctti", bilinear: false };
    expect(maxDifference(hog(image, settings).data, referenceHog(image, settings))).toBeLessThan(1e-5);
  });

  test("the transposed layout holds the same picture's values, flips and glyphs", () => {
    const property = fc.property(images, options, (image, options) => {
      const { data } = drawImage(
        image.height,
        image.width,
        (y, x, c) => pixelsOf(image)(x, y, c),
        image.channels,
      );
      const plain = hog(image, options);
      const turned = hog({ ...image, data }, { ...options, transposed: true });
      const byRows = ({ data, width, height }) =>
        data.map(
          (_, i) =>
            data[i - (i % (width * height)) + (i % width) * height + (Math.floor(i / width) % height)],
        );
      expect([turned.width, turned.height]).toEqual([plain.width, plain.height]);
      expect(maxDifference(byRows(turned), plain.data)).toBeLessThan(1e-5);
      expect(maxDifference(byRows(flipHog(turned)), flipHog(plain).data)).toBeLessThan(1e-5);
      expect(maxDifference(renderHog(turned).data, renderHog(plain).data)).toBeLessThan(1e-5);
    });
    fc.assert(property, { numRuns: 50 });
  });

  test("flipping the features is mirroring the image", () => {
    const property = fc.property(between(3, 6), fc.nat(), options, (cells, seed, chosen) => {
      const settings = { ...chosen, bilinear: true };
      const image = noiseImage(cells * settings.cellSize, 14, seed);
      const mirrored = drawImage(image.width, 14, (x, y) => pixelsOf(image)(image.width - 1 - x, y, 0));
      expect(maxDifference(flipHog(hog(image, settings)).data, hog(mirrored, settings).data)).toBeLessThan(
        1e-5,
      );
    });
    fc.assert(property);
  });

  test("with bilinear orientations, a polar field and its image agree, for n = 1 too", () => {
    const property = fc.property(images, options, (image, chosen) => {
      const settings = { ...chosen, bilinear: true };
      expect(
        maxDifference(hogFromPolar(asFloats(gradients(image)), settings).data, hog(image, settings).data),
      ).toBeLessThan(1e-5);
    });
    fc.assert(property, { examples: [[noiseImage(9, 9, 1), { orientations: 1 }]] });
  });
});

describe("examples", () => {
  const strongestBin = ({ data, width, height }, bins) => {
    const firstCell = Array.from({ length: bins }, (_, bin) => data[bin * width * height]);
    return firstCell.indexOf(Math.max(...firstCell));
  };
  const uniformField = (angle) => ({
    modulus: new Float32Array(64).fill(1),
    angle: new Float32Array(64).fill(angle),
    width: 8,
    height: 8,
  });

  test("a 32×16 image has 4 cells across and 2 down", () => {
    const size = { width: 4, height: 2, dimension: 31 };
    expect(hogSize(32, 16)).toEqual(size);
    expect(hog(noiseImage(32, 16, 1))).toEqual({
      ...size,
      data: expect.objectContaining({ length: 248 }),
      variant: "uoctti",
      orientations: 9,
      transposed: false,
    });
    expect(renderHog(hog(noiseImage(32, 16, 1)))).toMatchObject({ width: 4 * HOG_GLYPH_SIZE, height: 42 });
  });

  test("an edge in the green channel alone counts in full, and one in alpha not at all", () => {
    const edgeIn = (channel, channels) =>
      hog(drawImage(16, 8, (x, _, c) => (c === channel && x > 5 ? 200 : 9), channels));
    expect(edgeIn(1, 3)).toEqual(edgeIn(0, 1));
    expect(edgeIn(0, 1).data[0]).toBeCloseTo(0.4);
    expect(Math.max(...edgeIn(3, 4).data, ...edgeIn(1, 2).data)).toBe(0);
  });

  test.each([Math.PI, -Math.PI, 2 * Math.PI, -1e-9, 1000.1, -98765.4, 3e7, -1e20, 1e37])(
    "the angle %d finds its bin",
    (angle) => {
      const position = Math.fround(Math.fround(angle) / (Math.PI / 9));
      const bin = (period) => ((Math.floor((position % period) + 0.5) % period) + period) % period;
      expect(strongestBin(hogFromPolar(uniformField(angle)), 18)).toBe(bin(18));
      expect(strongestBin(hogFromPolar(uniformField(angle), { directed: false }), 18)).toBe(bin(9));
    },
  );

  test("the largest angles and samples still give finite features", () => {
    expect(Math.max(...hogFromPolar(uniformField(3.4e38), { bilinear: true }).data)).toBeGreaterThan(0.1);
    const loud = {
      width: 16,
      height: 16,
      data: Float32Array.from({ length: 256 }, (_, i) => (i & 2 ? 1.5e16 : -1.5e16)),
    };
    expect(Math.max(...hog(loud).data)).toBeCloseTo(0.4);
  });

  test("the permutations", () => {
    expect([...hogPermutation({ orientations: 3 })]).toEqual([3, 2, 1, 0, 5, 4, 6, 8, 7, 10, 9, 12, 11]);
    expect([...hogPermutation({ orientations: 2, variant: "dalal-triggs" })]).toEqual([
      2, 3, 0, 1, 6, 7, 4, 5,
    ]);
  });

  test("negative weights draw negative bars", () => {
    const features = hog(noiseImage(8, 8, 1));
    const negated = renderHog({ ...features, data: features.data.map((v) => -v) });
    expect(
      maxDifference(
        negated.data,
        renderHog(features).data.map((v) => -v),
      ),
    ).toBe(0);
  });
});

describe("bad input", () => {
  const withSample = (Type, value, index = 23, channels = 1) => ({
    data: new Type(80 * channels).fill(value, index, index + 1),
    width: 10,
    height: 8,
  });

  test.each([
    [() => hog(noiseImage(7, 20, 1)), /^INVALID_INPUT: A 7 × 20 image is too small.*at least 8/],
    [() => hog(noiseImage(2, 2, 1), { cellSize: 1 }), /at least 3/],
    [
      () => hog(noiseImage(9, 9, 1), { cellSize: 0 }),
      /^INVALID_OPTION: cellSize must be a whole number of at least 1; got 0/,
    ],
    [() => hog(noiseImage(9, 9, 1), { directed: true }), /Unknown option "directed"/],
    [() => hog(withSample(Float32Array, Number.NaN)), /at x 3, y 2 must be finite; got NaN/],
    [() => hog(withSample(Float64Array, -Infinity, 239, 3)), /at x 9, y 7 must be finite/],
    [() => hog(withSample(Float64Array, 1e300, 0)), /at x 0, y 0 must be within/],
    [
      () =>
        hogFromPolar({
          width: 10,
          height: 8,
          modulus: new Float32Array(80),
          angle: withSample(Float32Array, Infinity).data,
        }),
      /field.angle at x 3/,
    ],
    [() => flipHog({ ...hog(noiseImage(9, 9, 1)), width: 2 }), /features.data.length/],
    [() => hog(noiseImage(999, 999, 1), { cellSize: 1, orientations: 60000 }), /^LIMIT_EXCEEDED/],
  ])("case %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));

  test("NaN in alpha is ignored", () => {
    expect(Math.max(...hog(withSample(Float32Array, Number.NaN, 23, 4)).data)).toBe(0);
  });

  test("working memory follows the cell grid and not the image", () => {
    setMemoryLimit(1e6);
    expect(hog(noiseImage(2000, 2000, 1), { cellSize: 50 }).width).toBe(40);
    setMemoryLimit(null);
  });
});
