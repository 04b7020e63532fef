import { maxDifference, randomBytes } from "@vl/fixtures";
import { mser, regionPixels } from "@vl/mser";
import fc from "fast-check";
import { expect, test } from "vitest";
import { referenceDarkMser } from "./reference";

const size = (max) => fc.integer({ min: 1, max });
const shapes = {
  "1-D": fc.tuple(size(90)),
  "2-D": fc.tuple(size(19), size(11)),
  "2-D, wide enough for a tile": fc.tuple(fc.integer({ min: 24, max: 27 }), fc.constant(8)),
  "3-D": fc.tuple(size(6), size(5), size(4)),
  "5-D": fc.tuple(size(3), size(3), size(2), size(2), size(3)),
};
const options = fc.record({
  delta: fc.constantFrom(0, 1, 2, 5, 9, 30, 700),
  minPixels: fc.constantFrom(0, 1, 3),
  maxPixels: fc.constantFrom(20, 1000),
  maxVariation: fc.constantFrom(0.25, 1, Infinity),
  minDiversity: fc.constantFrom(0, 0.2, 0.5, 1),
  connectivity: fc.constantFrom("full", "face"),
  polarity: fc.constantFrom("dark", "bright"),
});
const palettes = fc.constantFrom(
  [Uint8Array, 2, 255],
  [Uint8Array, 4, 1],
  [Uint8Array, 5, 3],
  [Uint8Array, 40, 1],
  [Uint8Array, 256, 1],
  [Uint16Array, 6, 1],
  [Uint16Array, 256, 257],
);

test.each(Object.keys(shapes))(
  "%s: every field equals the definition's, and every region is a whole component",
  (shape) => {
    let seen = 0;
    const property = fc.property(
      shapes[shape],
      palettes,
      fc.nat(),
      options,
      (dims, [Type, levels, step], seed, options) => {
        const data = Type.from(
          randomBytes(
            dims.reduce((a, b) => a * b),
            seed,
            levels,
          ),
          (v) => v * step,
        );
        const darken = (v) => (options.polarity === "dark" ? v : 256 ** Type.BYTES_PER_ELEMENT - 1 - v);
        const wanted = referenceDarkMser({ data: data.map(darken), dims }, options);
        const { regions, stats } = mser({ data, dims }, options);
        expect(stats).toEqual(wanted.stats);
        expect(regions.length).toBe(wanted.regions.length);
        for (const [index, region] of regions.entries()) {
          const { pixels, mean, covariance, level, ...exact } = wanted.regions[index];
          expect(region).toMatchObject({ ...exact, level: darken(level) });
          expect([...regionPixels({ data, dims }, region)]).toEqual(pixels);
          expect(
            maxDifference([...region.mean, ...region.covariance], [...mean, ...covariance]),
          ).toBeLessThan(1e-11);
          seen++;
        }
      },
    );
    fc.assert(property, { numRuns: 200 });
    expect(seen).toBeGreaterThan(50);
  },
);
