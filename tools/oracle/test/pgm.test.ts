import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@vl/core";
import { encodePgm } from "@vl/core/pgm";
import { scratchFolder } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";
import { native } from "../src/native";

test("floats are stretched into the same file", () => {
  const path = join(scratchFolder(), "native.pgm");
  const property = fc.property(fc.nat(), fc.constantFrom(0, 1e-6, 1, 255, 1e9), (seed, scale) => {
    const random = new Random(seed);
    const data = Float32Array.from({ length: 35 }, () => (random.real1() - 0.3) * scale);
    native("int vl_pgm_write_f(const char *, const float *, int, int)")(path, data, 7, 5);
    expect(Buffer.from(encodePgm({ data, width: 7, height: 5 }))).toEqual(readFileSync(path));
  });
  fc.assert(property);
});
