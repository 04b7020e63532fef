import { dsiftFloat, phow } from "@vl/dsift";
import { drawImage, maxDifference, noiseImage, thrown } from "@vl/fixtures";
import { expect, test } from "vitest";

const planes = [1, 2, 3].map((seed) => noiseImage(50, 44, seed));
const coloured = (three) => ({
  width: 50,
  height: 44,
  channels: 3,
  data: Uint8Array.from({ length: 6600 }, (_, at) => three[at % 3].data[Math.floor(at / 3)]),
});
const channelOf = ({ descriptors }, channel) =>
  descriptors.data.filter((_, at) => Math.floor((at % 384) / 128) === channel);
const OPTIONS = { sizes: [4, 6], step: 5 };

test("sizes share their centres, and a frame has its size", () => {
  const { data } = phow(planes[0], { sizes: [4, 6], step: 100 }).frames;
  expect([data[0], data[1], data[3], data[4], data[5], data[7]]).toEqual([9, 9, 4, 9, 9, 6]);
});

test("each colour space describes its own planes", () => {
  const rgb = phow(coloured(planes), { ...OPTIONS, color: "rgb" });
  for (const [channel, plane] of planes.entries())
    expect(channelOf(rgb, channel)).toEqual(phow(plane, OPTIONS).descriptors.data);
  const value = drawImage(50, 44, (x, y) => Math.max(...planes.map(({ data }) => data[50 * y + x])));
  expect(channelOf(phow(coloured(planes), { ...OPTIONS, color: "hsv" }), 2)).toEqual(
    phow(value, OPTIONS).descriptors.data,
  );
  const opponent = phow(coloured(planes), { ...OPTIONS, color: "opponent" });
  const mixes = [
    [0.3, 0.59, 0.11],
    [0.71011, -0.70121, 0.0011],
    [0.41125, 0.41415, -0.8154],
  ];
  for (const [channel, mix] of mixes.entries()) {
    const data = Float32Array.from(planes[0].data, (_, at) =>
      mix.reduce((sum, share, of) => sum + (share * planes[of].data[at]) / 255, 0),
    );
    expect(
      maxDifference(channelOf(opponent, channel), phow({ ...planes[0], data }, OPTIONS).descriptors.data),
    ).toBeLessThanOrEqual(1);
  }
});

test("faint descriptors are zeros and keep their frames, and a tiny image has none", () => {
  const faint = { ...planes[0], data: planes[0].data.map((value) => value >> 7) };
  expect(phow(faint, OPTIONS).descriptors.data.some(Boolean)).toBe(false);
  expect(phow(faint, { ...OPTIONS, contrastThreshold: 0 }).descriptors.data.some(Boolean)).toBe(true);
  expect(phow(faint, OPTIONS).frames.rows).toBe(phow(planes[0], OPTIONS).frames.rows);
  expect(phow(noiseImage(1, 1, 1)).descriptors).toMatchObject({ rows: 0, cols: 128 });
  expect(thrown(() => phow(faint, { color: "lab" }))).toMatch(/color must be/);
});

test("root gives the square roots of a descriptor, at unit length", () => {
  const plain = dsiftFloat(planes[0], { step: 100 }).descriptors.data;
  const total = plain.reduce((sum, value) => sum + value);
  expect(
    maxDifference(
      dsiftFloat(planes[0], { step: 100, root: true }).descriptors.data,
      plain.map((value) => Math.sqrt(value / total)),
    ),
  ).toBeLessThan(1e-5);
});
