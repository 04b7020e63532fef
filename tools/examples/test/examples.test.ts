import { expect, test } from "vitest";
import * as hogDigits from "../src/hog-digits";

test("HOG reads digits as well as VLFeat's features do", async () => {
  expect(await hogDigits.run()).toEqual({
    "Raw pixels, % right": expect.closeTo(82.8, 1),
    "HOG, % right": expect.closeTo(95.8, 1),
  });
});
