import { readFileSync } from "node:fs";
import { asFloats, drawImage, noiseImage, thrown } from "@vl/fixtures";
import {
  classifyImage,
  classifyImageAsync,
  decodeClassifier,
  encodeClassifier,
  evaluateClassifier,
  evaluateClassifierAsync,
  trainClassifier,
  trainClassifierAsync,
} from "@vl/jobs";
import { expect, test } from "vitest";
import { examplesOf, pattern, tinted } from "./classify-scenes";

const examples = [...examplesOf("across", 16), ...examplesOf("down", 2), ...examplesOf("rings", 4)];
const progress = [];
const { classifier, accuracy } = trainClassifier(examples, {
  onProgress: ({ done, total }) => progress.push(done / total),
});
const unseen = ["across", "down", "rings"].flatMap((label) => examplesOf(label, 2, 100));
const labelOf = (model, image) => classifyImage(model, image)[0].label;

test("learns classes of unequal sizes, and reports rising progress", () => {
  expect(accuracy).toBe(1);
  expect(evaluateClassifier(classifier, [...unseen, { label: "rings", image: pattern("down", 7) }])).toEqual({
    accuracy: 6 / 7,
    meanClassAccuracy: (1 + 1 + 2 / 3) / 3,
    labels: ["across", "down", "rings"],
    confusion: { data: Uint32Array.of(2, 0, 0, 0, 2, 0, 0, 1, 2), rows: 3, cols: 3 },
  });
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(1);
});

test("any sample type and any size gives probabilities that sum to 1", () => {
  const rings = pattern("rings", 50);
  expect([asFloats(rings), tinted(rings, [1, 0.9, 0.8])].map((image) => labelOf(classifier, image))).toEqual([
    "rings",
    "rings",
  ]);
  for (const image of [drawImage(1, 1, () => 0), drawImage(300, 200, () => 255), noiseImage(3000, 2, 1)]) {
    const probabilities = classifyImage(classifier, image).map(({ probability }) => probability);
    expect(probabilities.reduce((sum, each) => sum + each)).toBeCloseTo(1, 9);
    expect(probabilities).toEqual(probabilities.toSorted((a, b) => b - a));
  }
});

test("tells classes that differ only in colour, or only as mirror images", { tags: ["slow"] }, () => {
  const kinds = {
    red: ["rising", [1, 0.6, 0.6]],
    green: ["rising", [0.6, 0.8, 0.6]],
    turned: ["falling", [1, 0.6, 0.6]],
  };
  const set = (first, count) =>
    Object.entries(kinds).flatMap(([label, [kind, tint]]) =>
      examplesOf(kind, count, first).map(({ image }) => ({ label, image: tinted(image, tint) })),
    );
  const trained = trainClassifier(set(0, 5)).classifier;
  expect(trained.mirror).toBe(false);
  expect(evaluateClassifier(trained, set(100, 3)).accuracy).toBe(1);
});

test("labels that cannot be learned get no confidence, and a photo under two of them a warning", () => {
  const alike = examplesOf("rings", 16).map(({ image }, at) => ({ label: `${at % 2}`, image }));
  const warnings = [];
  const conflicting = [...alike, { ...alike[0], label: "1", name: "copy" }];
  const trained = trainClassifier(conflicting, { onWarning: (message) => warnings.push(message) }).classifier;
  expect(classifyImage(trained, pattern("rings", 99))[0].probability).toBeLessThan(0.75);
  expect(warnings).toEqual(['examples[0] and copy are the same photo, with the labels "0" and "1"']);
});

test("on workers it gives the same bytes, and stops at its signal", { tags: ["slow"] }, async () => {
  const there = await trainClassifierAsync(examples, { threads: 2 });
  expect(Buffer.from(encodeClassifier(there.classifier)).equals(encodeClassifier(classifier))).toBe(true);
  expect(await classifyImageAsync(classifier, unseen[0].image)).toEqual(
    classifyImage(classifier, unseen[0].image),
  );
  expect(await evaluateClassifierAsync(classifier, unseen)).toEqual(evaluateClassifier(classifier, unseen));
  const stopper = new AbortController();
  await expect(
    trainClassifierAsync(examples, { signal: stopper.signal, onProgress: () => stopper.abort("stopped") }),
  ).rejects.toBe("stopped");
});

test.each([
  [() => trainClassifier([]), /no photos/],
  [
    () => trainClassifier(examplesOf("down", 2)),
    /at least two classes, and every photo has the label "down"/,
  ],
  [
    () => trainClassifier([...examplesOf("down", 2), ...examplesOf("rings", 1)]),
    /"rings" has only one photo/,
  ],
  [() => trainClassifier([{ ...examples[0], label: 3 }]), /examples\[0\].label must be a string/],
  [() => trainClassifier(Array(10001).fill(examples[0])), /^LIMIT_EXCEEDED.*10,000 photos/],
  [
    () => evaluateClassifier(classifier, examplesOf("rising", 1)),
    /"rising", which the classifier was not trained on/,
  ],
  [() => classifyImage(classifier, { data: Float32Array.of(Number.NaN), width: 1, height: 1 }), /image.data/],
  [
    () => classifyImage({ classifier, accuracy }, examples[0].image),
    /the classifier of a result of trainClassifier/,
  ],
])("bad call %# names the cause", (call, cause) => {
  expect(thrown(call)).toMatch(cause);
});

test("a saved classifier of format 1 gives the probabilities that it gave, and damage is refused", () => {
  const file = readFileSync(new URL("classifier-format-1.vlm", import.meta.url));
  const saved = decodeClassifier(file);
  expect(classifyImage(saved, tinted(pattern("rising", 1), [1, 0.8, 0.6]))[0]).toEqual({
    label: "rings",
    probability: expect.closeTo(0.6565, 4),
  });
  expect(file.equals(encodeClassifier(saved))).toBe(true);
  expect(thrown(() => decodeClassifier(file.subarray(0, -9)))).toMatch(/^INVALID_FILE/);
});
