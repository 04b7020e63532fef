import { expect, test } from "vitest";
import * as affineGraffiti from "../src/affine-graffiti";
import * as hogDigits from "../src/hog-digits";
import * as matchGraffiti from "../src/match-graffiti";
import * as vocabularyDigits from "../src/vocabulary-digits";

test("HOG reads digits far better than raw pixels do", async () => {
  expect(await hogDigits.run()).toEqual({
    "Raw pixels, % right": expect.closeTo(87.6, 1),
    "HOG, % right": expect.closeTo(96.9, 1),
  });
});

test("SIFT matches the graffiti as well as VLFeat does", async () => {
  const [matches, right] = Object.values(await matchGraffiti.run());
  // VLFeat has 282 of 439.
  expect(right).toBeGreaterThanOrEqual(282);
  expect(right / matches).toBeGreaterThanOrEqual(282 / 439);
});

test("a vocabulary cut by AIB reads digits better than a plain one of its size", async () => {
  const [large, cut, plain] = Object.values(await vocabularyDigits.run());
  expect(large).toBeGreaterThan(90);
  expect(cut).toBeGreaterThan(plain + 3);
});

test("Hessian-affine features match the graffiti by SIFT and by LIOP, and give its homography", async () => {
  const [siftMatches, siftCorrect, liopMatches, liopCorrect, error] = Object.values(
    await affineGraffiti.run(),
  );
  expect(siftCorrect).toBeGreaterThan(Math.max(1000, 0.6 * siftMatches));
  expect(liopCorrect).toBeGreaterThan(Math.max(350, 0.6 * liopMatches));
  expect(error).toBeLessThan(3);
});
