import { randomBytes, thrown } from "@vl/fixtures";
import { mser, regionLabels, regionPixels } from "@vl/mser";
import fc from "fast-check";
import { expect, test } from "vitest";

test("each sample is labelled with the smallest chosen region that holds it", () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    shapes,
    fc.nat(999),
    fc.constantFrom("full", "face"),
    fc.integer({ min: 1, max: 3 }),
    (dims, seed, connectivity, every) => {
      const volume = {
        data: randomBytes(
          dims.reduce((a, b) => a * b),
          seed,
          12,
        ),
        dims,
      };
      const options = { delta: 1, minPixels: 1, maxArea: 1, maxVariation: 99, minDiversity: 0, connectivity };
      const regions = mser(volume, options).regions.filter((_, index) => index % every === 0);
      const wanted = new Uint32Array(volume.data.length);
      for (const [index, region] of regions.entries()) {
        for (const at of regionPixels(volume, region))
          if (!wanted[at] || region.area < regions[wanted[at] - 1].area) wanted[at] = index + 1;
      }
      expect(regionLabels(volume, regions)).toEqual(wanted);
    },
  );
  fc.assert(property);
});

test("another image's regions are refused", () => {
  const [image, other] = [1, 2].map((seed) => ({ data: randomBytes(400, seed), width: 20, height: 20 }));
  expect(thrown(() => regionLabels(other, mser(image).regions))).toMatch(/does not fit this image/);
});
