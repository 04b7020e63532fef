import { resize } from "@vl/core/image";
import { maxDifference, noiseImage, thrown } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";

/** The share of source pixel `at` in pixel `index` of the result. */
function share(from, to, index, at) {
  const step = from / to;
  if (step >= 1) return Math.max(0, Math.min(at + 1, (index + 1) * step) - Math.max(at, index * step)) / step;
  return Math.max(0, 1 - Math.abs(at - Math.max(0, Math.min(from - 1, (index + 0.5) * step - 0.5))));
}

function reference(image, width, height) {
  const { data, channels } = image;
  return Float64Array.from({ length: width * height * channels }, (_, index) => {
    const [x, y] = [Math.floor(index / channels) % width, Math.floor(index / channels / width)];
    let sum = 0;
    for (let row = 0; row < image.height; row++) {
      const down = share(image.height, height, y, row);
      for (let col = 0; down > 0 && col < image.width; col++)
        sum +=
          down *
          share(image.width, width, x, col) *
          data[(row * image.width + col) * channels + (index % channels)];
    }
    return sum;
  });
}

test.each([
  [Uint8Array, 0.53],
  [Uint8ClampedArray, 0.53],
  [Uint16Array, 0.501],
  [Float32Array, 1e-3],
  [Float64Array, 1e-10],
])("%o is averaged by area and enlarged bilinearly", (Type, tolerance) => {
  const side = fc.integer({ min: 1, max: 40 });
  const sides = fc.oneof(
    fc.tuple(side, side),
    fc.tuple(fc.integer({ min: 1, max: 4 }), side).map(([step, to]) => [step * to, to]),
  );
  const property = fc.property(
    sides,
    sides,
    fc.integer({ min: 1, max: 5 }),
    ([from, width], [down, height], channels) => {
      const noise = noiseImage(from, down, from, channels);
      const image = { ...noise, data: Type.from(noise.data) };
      const result = resize(image, { width, height });
      expect(result).toMatchObject({ data: expect.any(Type), width, height, channels });
      expect(maxDifference(result.data, reference(image, width, height))).toBeLessThanOrEqual(tolerance);
    },
  );
  fc.assert(property, { numRuns: 60 });
});

test.each([1, 3, 4])("an image of many bands of rows, and %i channels, is halved", (channels) => {
  const image = noiseImage(1200, 400, 1, channels);
  const { data } = resize(image, { scale: 0.5 });
  const wanted = Float64Array.from(data, (_, index) => {
    const pixel = Math.floor(index / channels);
    const at = (2400 * Math.floor(pixel / 600) + 2 * (pixel % 600)) * channels + (index % channels);
    return [0, 1, 1200, 1201].reduce((sum, step) => sum + image.data[at + step * channels], 0) / 4;
  });
  expect(maxDifference(data, wanted)).toBeLessThanOrEqual(0.5);
});

test.each([
  [{ width: 15 }, [15, 10]],
  [{ height: 40 }, [60, 40]],
  [{ scale: 0.001 }, [1, 1]],
  [{ maxSide: 9 }, [9, 6]],
  [{ maxSide: 99 }, [30, 20]],
])("%j of 30 × 20 is %j", (size, wanted) => {
  const { width, height } = resize(noiseImage(30, 20, 1), size);
  expect([width, height]).toEqual(wanted);
});

test.each([
  [{}, /^INVALID_OPTION: size must have/],
  [{ width: 4, scale: 2 }, /^INVALID_OPTION: size must have/],
  [{ width: 2.5 }, /width must be a whole number/],
  [{ scale: 1e6 }, /^LIMIT_EXCEEDED/],
])("%j is refused", (size, message) =>
  expect(thrown(() => resize(noiseImage(30, 20, 1), size))).toMatch(message),
);
