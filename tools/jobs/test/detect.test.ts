import { resize } from "@vl/core/image";
import { figureScene, noiseImage, photo, thrown, tileImage } from "@vl/fixtures";
import { evaluateDetections, evaluateDetector, TrainingSet, trainDetector } from "@vl/jobs";
import { describe, expect, test } from "vitest";

const [coffee, astronaut] = [await photo("coffee.png"), await photo("astronaut.png")];
const training = [0, 1, 2, 3, 4, 5].map((seed) => figureScene(coffee, seed));
const testing = [10, 11, 12, 13, 14, 15].map((seed) => figureScene(astronaut, seed));
const box = (x, y, width, height) => ({ x, y, width, height });

describe("trainDetector", () => {
  test("learns upright figures from a dozen boxes, read once, and the same again from a set", () => {
    const progress = [];
    const result = trainDetector(training.values(), { onProgress: (each) => progress.push(each) });
    const { averagePrecision, recall } = evaluateDetector(result.detector, testing);
    expect(averagePrecision).toBeGreaterThan(0.95);
    expect(recall).toBeGreaterThan(0.8);
    expect(result).toMatchObject({ boxes: 12, leftOut: [], detector: { template: { width: 7 } } });
    expect(progress.map(({ done }) => done)).toEqual(progress.map(({ done }) => done).sort((a, b) => a - b));
    expect(progress.at(-1).done).toBe(progress[0].total);
    const set = new TrainingSet();
    for (const example of training) set.add(example);
    expect(trainDetector(set)).toEqual(result);
  });

  test("learns from crops that are all object or all background", () => {
    const objects = training.flatMap(({ image, boxes }) =>
      boxes.map(({ x, y, width, height }) => ({
        image: tileImage(image, width, height, x, y),
        boxes: [box(0, 0, width, height)],
      })),
    );
    const background = Array.from({ length: 40 }, (_, i) => ({
      image: tileImage(coffee, 50, 120, 70 * (i % 8), 65 * (i >> 3)),
      boxes: [],
    }));
    const { detector } = trainDetector([...objects, ...background]);
    expect(detector.template.width).toBe(5);
    expect(evaluateDetector(detector, testing).averagePrecision).toBeGreaterThan(0.8);
    expect(thrown(() => trainDetector(objects))).toMatch(/no background/);
  });

  test("keeps about a ninth of a 12-megapixel photo", () => {
    const set = new TrainingSet();
    set.add({ image: resize(training[0].image, { width: 4000 }), boxes: [box(0, 0, 900, 2200)] });
    const bytes = [...set.patches.items, ...set.scenes.items].reduce(
      (sum, { image }) => sum + image.data.length,
      0,
    );
    expect(bytes).toBeLessThan(4e6);
  });

  test("leaves out a stray shape, and takes nothing from an ignored region", () => {
    const [{ image, boxes }] = training;
    const stray = { ...box(130, 0, 100, 20), name: "the stray" };
    expect(trainDetector([{ image, boxes: [...boxes, boxes[0], stray] }]).leftOut).toEqual(["the stray"]);
    expect(thrown(() => trainDetector([{ image, boxes, ignore: [box(0, 0, 240, 180)] }]))).toMatch(
      /no background/,
    );
  });

  test.each([
    [[], /no boxes/],
    [
      [box(0, 0, 20, 20), box(300, 0, 20, 20)],
      /examples\[0\].boxes\[1\]: .* lies outside its photo of 100 × 100/,
    ],
    [[box(0, 0, 20, Number.NaN)], /examples\[0\].boxes\[0\].height must be a finite number/],
    [[box(0.2, 0.2, 0.5, 0.5)], /not in fractions/],
    [[box(0, 0, 80, 20), box(0, 20, 20, 80)], /too unlike in shape.*boxes\[1\]/],
    [[box(0, 0, 4, 4)], /too small/],
  ])("refuses the boxes %j", (boxes, message) => {
    expect(thrown(() => trainDetector([{ image: noiseImage(100, 100, 0), boxes }]))).toMatch(message);
  });
});

test("average precision counts each box once, and passes over ignored regions", () => {
  const at = (x, score) => ({ ...box(x, 0, 10, 10), score });
  const photos = [
    {
      boxes: [at(0), at(20)],
      ignore: [box(100, 0, 50, 50)],
      detections: [at(1, 0.9), at(0, 0.8), at(110, 0.7), at(23, -0.5)],
    },
    { boxes: [at(0)], detections: [at(4, 0.6)] },
  ];
  expect(evaluateDetections(photos)).toEqual({
    averagePrecision: (1 + 2 / 4) / 3,
    precision: 1 / 3,
    recall: 1 / 3,
    boxes: 3,
    curve: [
      { score: 0.9, precision: 1, recall: 1 / 3 },
      { score: -0.5, precision: 0.5, recall: 2 / 3 },
    ],
  });
  expect(thrown(() => evaluateDetections([{ boxes: [], detections: [] }]))).toMatch(/no boxes/);
});

test("a hot pixel or a no-data value does not hide the objects in a deep image", () => {
  const { detector } = trainDetector(training);
  const spoiled = (Type, outlier) =>
    testing.map(({ image, boxes }) => ({
      boxes,
      image: { ...image, data: Type.from(image.data).fill(outlier, 0, 3) },
    }));
  for (const examples of [spoiled(Uint16Array, 65535), spoiled(Float32Array, -1e9)])
    expect(evaluateDetector(detector, examples).averagePrecision).toBeGreaterThan(0.95);
});

describe("the threshold", () => {
  const f1Of = ({ precision, recall }) => (2 * precision * recall) / (precision + recall);
  const noisy = (scene, seed) => ({
    ...scene,
    image: {
      ...scene.image,
      data: noiseImage(240, 180, seed, 3).data.map((noise, at) => 0.6 * noise + 0.4 * scene.image.data[at]),
    },
  });

  test("comes from held-out photos, so faint objects are still found at 0", () => {
    const { detector, heldOut } = trainDetector(training.map(noisy));
    const unseen = Array.from({ length: 15 }, (_, seed) => noisy(figureScene(coffee, 20 + seed), 20 + seed));
    const evaluation = evaluateDetector(detector, unseen);
    expect(heldOut.boxes).toBe(12);
    expect(f1Of(evaluation)).toBeGreaterThan(0.8 * Math.max(...evaluation.curve.map(f1Of)));
  });

  test("comes with a verdict on the object, which needs two photos", () => {
    const anywhere = training.map(({ image }, seed) => ({
      image: noiseImage(image.width, image.height, seed),
      boxes: [box(20 * seed, 30, 60, 60)],
    }));
    expect(trainDetector(anywhere).heldOut).toMatchObject({ suitsTemplate: false });
    expect(trainDetector(training).heldOut).toMatchObject({ suitsTemplate: true });
    expect(trainDetector(training.slice(0, 1)).heldOut).toBeUndefined();
  });
});
