import {
  asFloats,
  asUnitFloats,
  digest,
  drawImage,
  noiseImage,
  photo,
  randomBytes,
  thrown,
} from "@vl/fixtures";
import { describeSegments, meanImage, segmentImage, segmentImageAsync, segmentOutlines } from "@vl/slic";
import fc from "fast-check";
import { expect, test } from "vitest";

const between = (min, max) => fc.integer({ min, max });
const cat = await photo("chelsea.png");

function neighboursOf(pixel, width, length) {
  const beside = [pixel % width > 0 ? pixel - 1 : -1, (pixel + 1) % width > 0 ? pixel + 1 : -1];
  return [...beside, pixel - width, pixel + width].filter((other) => other >= 0 && other < length);
}

/** The label of each 4-connected piece, in the order of their first pixels. */
function piecesOf(labels, width) {
  const isSeen = new Uint8Array(labels.length);
  const pieces = [];
  for (const [first, label] of labels.entries()) {
    if (isSeen[first]) continue;
    pieces.push(label);
    for (const stack = [first]; stack.length > 0; ) {
      const pixel = stack.pop();
      isSeen[pixel] = 1;
      stack.push(
        ...neighboursOf(pixel, width, labels.length).filter(
          (other) => !isSeen[other] && labels[other] === label,
        ),
      );
    }
  }
  return pieces;
}

test("segments are connected, numbered in order and no more than asked for, for any shape", () => {
  const shapes = fc.record({
    width: between(1, 70),
    height: between(1, 50),
    channels: between(1, 4),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(
      shapes,
      between(1, 300),
      fc.constantFrom(0.01, 10, 10_000),
      ({ width, height, channels, seed }, wanted, compactness) => {
        const { labels, count } = segmentImage(noiseImage(width, height, seed, channels), {
          count: wanted,
          compactness,
        });
        expect(piecesOf(labels, width)).toEqual([...Array(count).keys()]);
        expect(count).toBeLessThanOrEqual(wanted);
        expect(count).toBeGreaterThanOrEqual(Math.min(wanted, (width * height) / 4));
      },
    ),
  );
});

test.each([1, 7, 400, 5000])("a photo gets %i connected segments", (count) => {
  expect(piecesOf(segmentImage(cat, { count }).labels, cat.width)).toHaveLength(count);
});

test.each([1, 2, 3, 4])(
  "no segment crosses a sharp edge, with %i channels and also when mirrored",
  (channels) => {
    for (const centre of [230, 899 - 230]) {
      const isInside = (x, y) => Math.hypot(x - centre, y - 310) < 170;
      const image = drawImage(
        900,
        600,
        (x, y, channel) => (isInside(x, y) ? 200 - 40 * channel : 60) + ((x * y) % 5),
        channels,
      );
      const mask = drawImage(900, 600, (x, y) => Number(isInside(x, y)));
      const shares = describeSegments(mask, segmentImage(image, { count: 100 })).map(({ color }) => color[0]);
      expect(new Set(shares)).toEqual(new Set([0, 1]));
    }
  },
);

test("a flat image is divided evenly", () => {
  const image = drawImage(300, 200, () => 9);
  const areas = describeSegments(image, segmentImage(image, { count: 60 })).map(({ area }) => area);
  expect(areas).toHaveLength(60);
  expect(Math.max(...areas) / Math.min(...areas)).toBeLessThan(3);
});

test("the type of the samples, alpha and the thread make no difference", async () => {
  const wanted = digest(segmentImage(cat).labels);
  const deep = { ...cat, data: Uint16Array.from(cat.data, (value) => 257 * value) };
  const withAlpha = drawImage(
    cat.width,
    cat.height,
    (x, y, channel) => (channel < 3 ? cat.data[3 * (y * cat.width + x) + channel] : x),
    4,
  );
  for (const image of [asFloats(cat), asUnitFloats(cat), deep, withAlpha])
    expect(digest(segmentImage(image).labels)).toBe(wanted);
  expect(digest((await segmentImageAsync(cat)).labels)).toBe(wanted);
});

test("refuses NaN, a bad count and labels of another size", () => {
  const image = asFloats(noiseImage(9, 9, 1));
  expect(thrown(() => segmentImage(image, { count: 0 }))).toMatch(/INVALID_OPTION: count/);
  expect(thrown(() => describeSegments(cat, segmentImage(image)))).toMatch(
    /Give the image that was segmented/,
  );
  image.data[10] = Number.NaN;
  expect(thrown(() => segmentImage(image))).toMatch(/image.data at x 1, y 1/);
});

/** How often the rings wind around the middle of a pixel. */
function windingAt(rings, x, y) {
  const sides = rings.flatMap((ring) => ring.map((from, at) => ({ from, to: ring[(at + 1) % ring.length] })));
  const crossed = sides.filter(
    ({ from, to }) => from.x > x && Math.min(from.y, to.y) <= y && Math.max(from.y, to.y) > y,
  );
  return crossed.reduce((sum, { from, to }) => sum + Math.sign(to.y - from.y), 0);
}

test("measurements and outlines follow their definitions, for labels with gaps, holes and several pieces", () => {
  fc.assert(
    fc.property(between(1, 9), between(1, 8), between(1, 5), fc.nat(), (width, height, kinds, seed) => {
      const image = noiseImage(width, height, seed, 2);
      const labels = Uint32Array.from(randomBytes(width * height, seed + 1, kinds), (kind) => 1e9 * kind);
      const segments = describeSegments(image, { labels });
      const outlines = segmentOutlines(image, { labels });
      const means = meanImage(asFloats(image), { labels });
      expect(segments.map(({ label }) => label)).toEqual([...new Set(labels.toSorted())]);
      for (const [index, segment] of segments.entries()) {
        const pixels = [...labels.keys()].filter((pixel) => labels[pixel] === segment.label);
        const mean = (values) =>
          expect.closeTo(values.reduce((sum, value) => sum + value) / values.length, 4);
        const xs = pixels.map((pixel) => pixel % width);
        const ys = pixels.map((pixel) => Math.floor(pixel / width));
        const around = pixels
          .flatMap((pixel) => neighboursOf(pixel, width, labels.length))
          .map((pixel) => labels[pixel]);
        const color = [
          mean(pixels.map((pixel) => image.data[2 * pixel])),
          mean(pixels.map((pixel) => image.data[2 * pixel + 1])),
        ];
        expect(segment).toEqual({
          label: outlines[index].label,
          area: pixels.length,
          center: { x: mean(xs), y: mean(ys) },
          bounds: {
            x: Math.min(...xs),
            y: ys[0],
            width: Math.max(...xs) - Math.min(...xs) + 1,
            height: ys.at(-1) - ys[0] + 1,
          },
          color,
          neighbours: [...new Set(around)].filter((label) => label !== segment.label).sort((a, b) => a - b),
        });
        expect([...means.data.subarray(2 * pixels[0], 2 * pixels[0] + 2)]).toEqual(color);
        const windings = labels.map((_, pixel) =>
          windingAt(outlines[index].rings, pixel % width, Math.floor(pixel / width)),
        );
        expect(windings).toEqual(labels.map((label) => Number(label === segment.label)));
      }
    }),
  );
});

test("a ring becomes an SVG path with its hole", () => {
  const [outer, inner] = segmentOutlines(
    { width: 3, height: 3 },
    { labels: Uint32Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0) },
  );
  expect([outer.path, inner.path]).toEqual(["M0 0H3V3H0ZM1 2H2V1H1Z", "M1 1H2V2H1Z"]);
});
