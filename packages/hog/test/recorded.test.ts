import { maxDifference } from "@vl/fixtures";
import { hog, hogFromPolar, renderHog } from "@vl/hog";
import { expect, test } from "vitest";
import { imageCases, polarCases, renderCases } from "./oracle-cases";
import recorded from "./recorded.json";

test.each(Object.entries(imageCases))("%s gives VLFeat's features", (name, [image, options]) => {
  expect(maxDifference(hog(image, options).data, recorded[name])).toBeLessThan(
    options.bilinear ? 3e-3 : 1e-4,
  );
});

test.each(Object.entries(polarCases))("%s gives VLFeat's features", (name, [field, options]) => {
  expect(maxDifference(hogFromPolar(field, options).data, recorded[name])).toBeLessThan(1e-4);
});

test.each(Object.entries(renderCases))("%s look like VLFeat's", (name, [image, options]) => {
  expect(maxDifference(renderHog(hog(image, options)).data, recorded[name])).toBeLessThan(1e-4);
});
