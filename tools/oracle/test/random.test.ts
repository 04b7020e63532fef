import { Random } from "@vl/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { native, seedNative } from "../src/native";

const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const draws = (next) => Array.from({ length: 1300 }, next);

test("integer and array seeds give VLFeat's numbers", () => {
  const property = fc.property(
    fc.oneof(uint32, fc.array(uint32, { minLength: 1, maxLength: 700, size: "max" })),
    (seed) => {
      const generator = seedNative(Array.isArray(seed) ? 0 : seed);
      if (Array.isArray(seed)) {
        native("void vl_rand_seed_by_array(void *, const uint32_t *, size_t)")(
          generator,
          Uint32Array.from(seed),
          seed.length,
        );
      }
      const random = new Random(seed);
      expect(draws(() => random.uint32())).toEqual(
        draws(() => native("uint32_t vl_rand_uint32(void *)")(generator)),
      );
    },
  );
  fc.assert(property);
});

test("shuffling gives VLFeat's order", () => {
  const theirs = BigInt64Array.from(draws((_, i) => BigInt(i)));
  const ours = new Random(7).shuffle(theirs.slice());
  native("void vl_rand_permute_indexes(void *, int64_t *, size_t)")(seedNative(7), theirs, theirs.length);
  expect(ours).toEqual(theirs);
});
