import { asFloats, drawImage, maxDifference, noiseImage, thrown } from "@vl/fixtures";
import { lbp } from "@vl/lbp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "./oracle-cases";
import recorded from "./recorded.json";

const between = (min, max) => fc.integer({ min, max });
const AROUND = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];

function binOf(bits) {
  const starts = [...bits.keys()].filter((at) => bits[at] && !bits[(at + 7) % 8]);
  if (starts.length === 0) return 56;
  return starts.length > 1 ? 57 : 7 * starts[0] + bits.filter(Boolean).length - 1;
}

function referenceLbp({ data, width, height }, size) {
  const columns = Math.floor(width / size);
  const cells = columns * Math.floor(height / size);
  const sums = new Float64Array(58 * cells);
  const share = (pixel, cell) => Math.max(0, 1 - Math.abs((pixel + 0.5) / size - 0.5 - cell));
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      const bin = binOf(AROUND.map(([dx, dy]) => data[(y + dy) * width + x + dx] > data[y * width + x]));
      for (let cell = 0; cell < cells; cell++)
        sums[bin * cells + cell] += share(x, cell % columns) * share(y, Math.floor(cell / columns));
    }
  }
  const totals = new Float64Array(cells);
  for (const [at, sum] of sums.entries()) totals[at % cells] += sum;
  return sums.map((sum, at) => Math.sqrt(sum) / (Math.sqrt(totals[at % cells]) + 1e-10));
}

test.each(Object.keys(cases))("%s: gives VLFeat's histograms", (name) => {
  const [image, cellSize] = cases[name];
  expect(maxDifference(lbp(image, { cellSize }).data, recorded[name])).toBeLessThan(2e-5);
});

test("follows the definition for any size, also smaller than a cell", () => {
  fc.assert(
    fc.property(between(1, 26), between(1, 20), between(1, 9), fc.nat(), (width, height, cellSize, seed) => {
      const noise = noiseImage(width, height, seed);
      const image = { ...noise, data: noise.data.map((value) => value >> 6) };
      const features = lbp(seed % 2 ? image : asFloats(image), { cellSize });
      expect(features).toMatchObject({
        width: Math.floor(width / cellSize),
        height: Math.floor(height / cellSize),
        dimension: 58,
      });
      expect(maxDifference(features.data, referenceLbp(image, cellSize))).toBeLessThan(1e-6);
    }),
  );
});

test("mirroring reverses the columns and the runs, and a shift by a cell shifts the cells", () => {
  fc.assert(
    fc.property(between(2, 6), fc.nat(), (cellSize, seed) => {
      const side = 6 * cellSize;
      const image = noiseImage(side, side, seed);
      const describe = (columnOf) =>
        lbp(
          drawImage(side, side, (x, y) => image.data[y * side + columnOf(x)]),
          { cellSize },
        ).data;
      const plain = describe((x) => x);
      const mirrored = describe((x) => side - 1 - x);
      const shifted = describe((x) => (x + cellSize) % side);
      const at = (bin, row, column) => 36 * bin + 6 * row + column;
      const twinOf = (bin) =>
        bin >= 56 ? bin : 7 * ((20 - Math.floor(bin / 7) - (bin % 7)) % 8) + (bin % 7);
      const bins = [...Array(58).keys()];
      const cell = (data, row, column, order = bins) => order.map((bin) => data[at(bin, row, column)]);
      expect(maxDifference(cell(mirrored, 1, 5, bins.map(twinOf)), cell(plain, 1, 0))).toBeLessThan(1e-6);
      expect(maxDifference(cell(shifted, 2, 2), cell(plain, 2, 3))).toBeLessThan(1e-6);
    }),
  );
});

test("refuses NaN and a bad cell size", () => {
  const image = asFloats(noiseImage(9, 9, 1));
  expect(thrown(() => lbp(image, { cellSize: 0 }))).toMatch(/INVALID_OPTION: cellSize/);
  image.data[80] = Number.NaN;
  expect(thrown(() => lbp(image, { cellSize: 3 }))).toMatch(/INVALID_INPUT: image.data at x 8, y 8/);
});
