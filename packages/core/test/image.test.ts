import {
  convolveColumns,
  distanceTransform,
  gradient,
  integralImage,
  polarGradient,
  smooth,
  triangularFilter,
} from "@vl/core/image";
import { drawImage, maxDifference, noiseImage, thrown } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";

const between = (min, max) => fc.integer({ min, max });
const images = (channels) =>
  fc.tuple(between(1, 40), between(1, 12), fc.nat(), channels).map((shape) => noiseImage(...shape));
const channelOf = ({ data, width, height, channels }, channel) => ({
  data: data.filter((_, i) => i % channels === channel),
  width,
  height,
  channels: 1,
});
const column = (...values) => ({ data: Float64Array.from(values), width: 1, height: values.length });

test("convolution follows its formula, also when all taps lie to one side", () => {
  const options = fc.record({
    first: between(-15, 15),
    step: between(1, 4),
    padding: fc.constantFrom("nearest", "zero"),
    transpose: fc.boolean(),
  });
  const property = fc.property(
    images(between(1, 3)),
    fc.array(between(-9, 9), { minLength: 1 }),
    options,
    (image, taps, options) => {
      const { data, width, height, channels } = image;
      const sample = (x, y, c) => {
        const nearest = Math.max(0, Math.min(height - 1, y));
        return nearest !== y && options.padding === "zero" ? 0 : data[(nearest * width + x) * channels + c];
      };
      const result = convolveColumns(image, taps, options);
      const wanted = result.data.map((_, i) => {
        const at = [Math.floor(i / channels) % result.width, Math.floor(i / channels / result.width)];
        const [x, j] = options.transpose ? at.reverse() : at;
        return taps.reduce(
          (sum, tap, t) => sum + tap * sample(x, j * options.step - options.first - t, i % channels),
          0,
        );
      });
      expect([result.data, result.width * result.height]).toEqual([
        wanted,
        width * Math.ceil(height / options.step),
      ]);
    },
  );
  fc.assert(property);
});

test("each channel is treated by itself", () => {
  const property = fc.property(images(between(2, 5)), (image) => {
    for (const operate of [
      (of) => smooth(of, [2, 0.7]),
      (of) => gradient(of).x,
      (of) => gradient(of).y,
      integralImage,
    ]) {
      expect(channelOf(operate(image), 1)).toEqual(operate(channelOf(image, 1)));
    }
  });
  fc.assert(property, { numRuns: 30 });
});

test("small cases worked by hand", () => {
  expect([...triangularFilter(column(0, 4, 0), 2, { padding: "zero" }).data]).toEqual([1, 2, 1]);
  expect(triangularFilter(column(1, 2), 1).data).toEqual(Float64Array.of(1, 2));
  expect(smooth(column(1, 5), 0).data).toEqual(Float64Array.of(1, 5));
  expect(smooth(column(0, 0, 0, 1, 0, 0, 0), 1).data[3]).toBeCloseTo(0.39905, 5);
  expect([[...gradient(column(1, 2, 6)).y.data], [...gradient(column(1, 2, 6)).x.data]]).toEqual([
    [1, 2.5, 4],
    [0, 0, 0],
  ]);
  expect(integralImage(drawImage(2, 2, () => 255)).data).toEqual(Uint32Array.of(255, 510, 510, 1020));
  expect(integralImage({ data: Int32Array.of(2 ** 31 - 1, 1), width: 2, height: 1 }).data[1]).toBe(
    -(2 ** 31),
  );
});

test("the polar gradient is near the exact one", () => {
  const image = noiseImage(33, 20, 1);
  const [{ x, y }, { modulus, angle }] = [gradient(image), polarGradient(image)];
  expect(
    maxDifference(
      modulus.map((length, i) => length / Math.hypot(x.data[i], y.data[i])),
      modulus.map(() => 1),
    ),
  ).toBeLessThan(5e-6);
  expect(
    Math.min(...angle.map((value, i) => Math.cos(value - Math.atan2(y.data[i], x.data[i])))),
  ).toBeGreaterThan(Math.cos(0.0063));
});

test("the distance transform is the minimum over all pixels, the last on a tie", () => {
  const property = fc.property(
    images(fc.constant(1)),
    fc.constantFrom(0.25, 1, 64),
    between(-2, 2),
    (bytes, weight, offset) => {
      const image = { ...bytes, data: Float64Array.from(bytes.data, (v) => (v > 60 ? Infinity : v % 4)) };
      const { data, sources } = distanceTransform(image, { weight, offset: [offset, 0] });
      for (let pixel = 0; pixel < data.length; pixel++) {
        const gap = (of, u) => of(pixel / image.width) - of(u / image.width);
        const costs = image.data.map(
          (value, u) =>
            value +
            weight * (((pixel % image.width) - (u % image.width) - offset) ** 2 + gap(Math.floor, u) ** 2),
        );
        expect(data[pixel]).toBe(Math.min(...costs));
        if (data[pixel] < Infinity) expect(sources[pixel]).toBe(costs.lastIndexOf(data[pixel]));
      }
    },
  );
  fc.assert(property, { numRuns: 40 });
  expect(distanceTransform(column(1, 5, 5, 5, 5, 1), { weight: 0 })).toMatchObject({
    data: new Float64Array(6).fill(1),
    sources: Uint32Array.of(0, 0, 0, 5, 5, 5),
  });
});

test.each([
  [() => smooth(column(1), -1), /deviation must be a number from 0/],
  [() => smooth(column(1, Number.NaN), 1), /x 0, y 1 must be finite/],
  [() => convolveColumns(column(1), []), /taps must be/],
  [() => distanceTransform(column(-Infinity)), /finite or Infinity/],
])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));
