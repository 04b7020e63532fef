import { Random } from "@vl/core";
import { drawImage, maxDifference, photo, shareWithin, thrown, tileImage } from "@vl/fixtures";
import { quickshift, quickshiftEdges, quickshiftLabels, quickshiftMean, superpixels } from "@vl/quickshift";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });
const fields = fc
  .tuple(
    between(1, 15),
    between(1, 11),
    between(1, 5),
    fc.constantFrom(0, 0.01, 3, 50),
    fc.constantFrom(0, 1e6, 1e14),
    fc.nat(),
  )
  .map(([width, height, channels, spread, offset, seed]) => {
    const random = new Random(seed);
    return {
      width,
      height,
      channels,
      data: Float64Array.from({ length: width * height * channels }, () => offset + spread * random.real2()),
    };
  });
const kernelSizes = fc.constantFrom(0.3, 1, 2, 20);

/** Each pixel's index and features, column by column. */
function scan({ data, width, height, channels }) {
  return Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [Math.floor(i / height), i % height];
    return {
      pixel: y * width + x,
      features: [y, x, ...data.subarray((y * width + x) * channels, (y * width + x + 1) * channels)],
    };
  });
}
const squared = (a, b) => a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0);
const windowOf = (all, { features: [y, x] }, size) =>
  all.filter(
    ({ features }) => Math.max(Math.abs(features[0] - y), Math.abs(features[1] - x)) <= Math.ceil(3 * size),
  );
const weight = (p, q, size) => Math.exp(-squared(p.features, q.features) / (2 * size * size));

test.each(Object.entries(cases))("%s gives VLFeat's parents and densities", (name, [field, options]) => {
  const { parents, density } = quickshift(field, options);
  expect(shareWithin(parents, recorded[name].parents, 0)).toBeGreaterThanOrEqual(0.995);
  expect(maxDifference(density, recorded[name].density)).toBeLessThan(1e-4);
});

test("densities follow the definition, and each link is the first nearest denser pixel", () => {
  const property = fc.property(
    fields,
    kernelSizes,
    fc.constantFrom(0, 1, 2.5, 60, Infinity),
    (field, kernelSize, maxDistance) => {
      const { parents, lengths, density } = quickshift(field, { kernelSize, maxDistance });
      const all = scan(field);
      for (const p of all) {
        expect(
          Math.abs(
            density[p.pixel] /
              windowOf(all, p, kernelSize).reduce((sum, q) => sum + weight(p, q, kernelSize), 0) -
              1,
          ),
        ).toBeLessThan(1e-6);
        const denser = all.filter(
          (q) => density[q.pixel] > density[p.pixel] && squared(p.features, q.features) <= maxDistance ** 2,
        );
        const [best] = denser.sort(
          (a, b) => squared(p.features, a.features) - squared(p.features, b.features),
        );
        expect([parents[p.pixel], lengths[p.pixel]]).toEqual(
          best ? [best.pixel, Math.sqrt(squared(p.features, best.features))] : [p.pixel, Infinity],
        );
      }
    },
  );
  fc.assert(property);
});

test("a medoid is the pixel nearest its window's weighted mean", () => {
  const property = fc.property(
    fields.filter(({ data }) => data[0] < 1e6),
    kernelSizes,
    (field, kernelSize) => {
      const tree = quickshift(field, { kernelSize, medoid: true });
      const all = scan(field);
      for (const p of all) {
        const near = windowOf(all, p, kernelSize);
        const total = near.reduce((sum, q) => sum + weight(p, q, kernelSize), 0);
        const mean = p.features.map(
          (_, i) => near.reduce((sum, q) => sum + weight(p, q, kernelSize) * q.features[i], 0) / total,
        );
        const parent = near.find(({ pixel }) => pixel === tree.parents[p.pixel]);
        expect(tree.density[p.pixel] / total).toBeCloseTo(1, 13);
        expect(squared(parent.features, mean)).toBeLessThan(
          Math.min(...near.map((q) => squared(q.features, mean))) + 1e-9,
        );
      }
      expect(quickshiftLabels(tree).count).toBeGreaterThan(0);
    },
  );
  fc.assert(property, { numRuns: 40 });
});

test("cutting again is running with a smaller distance, and no limit gives one segment", () => {
  const [field] = cases["smooth colour"];
  const whole = quickshift(field, { kernelSize: 1, maxDistance: Infinity });
  expect(quickshiftLabels(whole).count).toBe(1);
  expect(quickshiftLabels(whole, 4)).toEqual(
    quickshiftLabels(quickshift(field, { kernelSize: 1, maxDistance: 4 })),
  );
  expect(quickshift(field, { kernelSize: 1, maxDistance: Infinity })).toEqual(whole);
});

test("labels count roots column by column; means and edges follow them", () => {
  const tree = {
    width: 3,
    height: 2,
    medoid: false,
    parents: Int32Array.of(3, 1, 1, 3, 3, 2),
    lengths: Float64Array.of(1, Infinity, 2.5, Infinity, 4, 1),
  };
  expect([[...quickshiftLabels(tree).labels], [...quickshiftLabels(tree, 2.5).labels]]).toEqual([
    [0, 1, 1, 0, 0, 1],
    [0, 1, 1, 0, 2, 1],
  ]);
  expect([
    ...quickshiftMean(
      drawImage(3, 2, (x, y) => x + 3 * y),
      quickshiftLabels(tree),
    ).data,
  ]).toEqual([7, 8, 8, 7, 7, 8].map((sum) => Math.fround(sum / 3)));
  expect(quickshiftEdges(tree)).toMatchObject({ levels: [2, 4], data: Float64Array.of(4, 4, 4, 4, 4, 4) });
  const joined = {
    ...tree,
    parents: Int32Array.of(3, 0, 1, 3, 1, 2),
    lengths: Float64Array.of(1, 2, 1, Infinity, 1, 1),
  };
  expect([...quickshiftEdges(joined, { levels: [1, 2, 3] }).data]).toEqual([2, 1, 3, 3, 3, 3]);
  expect(quickshiftEdges(tree, { maxLevels: 1 }).levels).toEqual([4]);
  expect(quickshiftLabels({ ...tree, medoid: true, parents: Int32Array.of(1, 0, 1, 3, 3, 2) }).count).toBe(2);
});

test.each([1, 3])(
  "two flat halves of %i channels give few segments, and none crosses the edge",
  (channels) => {
    const { labels, count, mean } = superpixels(
      drawImage(60, 40, (x, _, c) => (x < 30 ? 40 + 60 * c : 220), channels),
    );
    const sides = [true, false].map(
      (isLeft) => new Set(labels.filter((_, pixel) => pixel % 60 < 30 === isLeft)),
    );
    expect(sides[0].size + sides[1].size).toBe(count);
    expect(count).toBeLessThan(20);
    expect([mean.data[0], mean.data.at(-1)]).toEqual([
      expect.closeTo(40 / 255, 3),
      expect.closeTo(220 / 255, 3),
    ]);
  },
);

test("superpixels work in VLFeat's Lab, whatever the sample type, and one seed gives one result", async () => {
  const red = superpixels(
    { data: Uint8Array.of(0, 0, 0, 0, 0, 0, 255, 0, 0), width: 3, height: 1 },
    { maxDistance: Infinity },
  );
  const [x, y, z] = [Math.cbrt(0.488718), Math.cbrt(0.176204), 16 / 116];
  expect(red.tree.lengths[2]).toBeCloseTo(Math.hypot(116 * y - 16, 500 * (x - y), 200 * (y - z)) / 2, 0);
  const patch = tileImage(await photo("chelsea.png"), 50, 40, 150, 90);
  const { labels } = superpixels(patch, { seed: 2 });
  expect(
    superpixels({ ...patch, data: Uint16Array.from(patch.data, (v) => v * 257) }, { seed: 2 }).labels,
  ).toEqual(labels);
  expect(
    superpixels({ ...patch, data: Float64Array.from(patch.data, (v) => v / 255) }, { seed: 2 }).labels,
  ).toEqual(labels);
});

const one = (value) => ({ data: Float32Array.of(value), width: 1, height: 1 });
test.each([
  [() => quickshift(one(1), {}), /kernelSize must be a number/],
  [() => quickshift(one(Number.NaN), { kernelSize: 1 }), /field.data at x 0, y 0 must be finite/],
  [() => superpixels(one(255)), /must be from 0 to 1; got 255/],
  [() => quickshiftLabels(quickshift(one(1), { kernelSize: 1, medoid: true }), 3), /medoid tree/],
  [
    () =>
      quickshift(
        drawImage(1500, 1500, () => 0),
        { kernelSize: 500 },
      ),
    /^LIMIT_EXCEEDED.*smaller kernelSize/,
  ],
])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));
