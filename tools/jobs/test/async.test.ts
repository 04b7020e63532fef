// The …Async jobs, beside their synchronous twins.
import workerThreads from "node:worker_threads";
import { Random, releaseMemory, setAllocator } from "@vl/core";
import { resize } from "@vl/core/image";
import { figureScene, photo, thrown, tileImage } from "@vl/fixtures";
import * as exported from "@vl/jobs";
import { afterEach, describe, expect, test, vi } from "vitest";

const jobs = { ...exported };
const { Worker } = workerThreads;
const small = async (name) => resize(await photo(name), { maxSide: 220 });
const [cup, cat, astronaut] = await Promise.all(["coffee.png", "chelsea.png", "astronaut.png"].map(small));
const part = tileImage(cat, 170, 120, 30, 20);
const photos = Object.entries({ cup, cat, part }).map(([id, image]) => ({ id, image }));
const collection = jobs.photoCollection(photos);
const coffee = await photo("coffee.png");
const scenes = [0, 1].map((seed) => figureScene(coffee, seed));
const { detector } = jobs.trainDetector(scenes);
const STEEP = [
  [0.2, 0.14, 5],
  [-0.7, 0.8, 160],
  [0, 0, 1],
];

const CALLS = [
  ["alignImages", "an easy pair", [part, cat]],
  [
    "alignImages",
    "a steep view",
    [astronaut, jobs.alignedImage(astronaut, STEEP, { width: 90, height: 340 })],
  ],
  ["alignImages", "different things", [cup, cat]],
  ["photoCollection", "three photos", [photos]],
  ["searchPhotos", "a known photo", [collection, part]],
  ["searchPhotos", "a large unknown one", [collection, resize(astronaut, { width: 800 })]],
  ["groupPhotos", "a copy", [collection]],
  ["trainDetector", "two scenes", [scenes]],
  ["evaluateDetector", "two scenes", [detector, scenes]],
  ["hogDetect", "a scene", [scenes[0].image, detector]],
];

afterEach(() => {
  workerThreads.Worker = Worker;
  setAllocator(null);
  vi.restoreAllMocks();
});

describe.each(CALLS)("%s, on %s", (name, _, input) => {
  const wanted = jobs[name](...input);
  const twin = (options) => jobs[`${name}Async`](...input, options);

  test.each([1, 3])("gives the same bytes on %d threads, with progress that only rises", async (threads) => {
    const reports = [];
    expect(await twin({ threads, onProgress: (progress) => reports.push(progress) })).toEqual(wanted);
    const done = reports.map((progress) => progress.done);
    expect(done).toEqual(done.toSorted((a, b) => a - b));
    expect(done.at(-1)).toBeCloseTo(reports.at(-1).total);
  });

  test("gives the same bytes on a host without workers", async () => {
    releaseMemory();
    workerThreads.Worker = undefined;
    expect(await twin()).toEqual(wanted);
  });

  test("rejects with its signal's reason, before or after it has started", async () => {
    await expect(twin({ signal: AbortSignal.abort("early") })).rejects.toBe("early");
    const stopper = new AbortController();
    const running = twin({ signal: stopper.signal });
    stopper.abort("late");
    await expect(running).rejects.toBe("late");
  });

  test("is named when its twin gets a signal", () => {
    expect(thrown(() => jobs[name](...input, { signal: new AbortController().signal }))).toContain(
      `${name}Async`,
    );
  });
});

test("a generator ends in the same state as after the synchronous call", { tags: ["slow"] }, async () => {
  for (const [name, input] of [
    ["trainDetector", [scenes]],
    ["alignImages", [part, cat]],
  ]) {
    const [here, there] = [new Random(5), new Random(5)];
    const wanted = jobs[name](...input, { random: here });
    expect(await jobs[`${name}Async`](...input, { random: there })).toEqual(wanted);
    expect(there.uint32()).toBe(here.uint32());
  }
});

test("a TrainingSet is left whole", async () => {
  const set = new jobs.TrainingSet();
  for (const scene of scenes) set.add(scene);
  expect((await jobs.trainDetectorAsync(set)).detector).toEqual(detector);
  expect(jobs.trainDetector(set).detector).toEqual(detector);
});

test("pixels may be transferred straight after the call", async () => {
  const copies = structuredClone(photos);
  const results = [
    jobs.photoCollectionAsync(copies),
    jobs.searchPhotosAsync(collection, copies[2].image),
    jobs.alignImagesAsync(copies[2].image, copies[1].image),
  ];
  structuredClone(0, { transfer: copies.map(({ image }) => image.data.buffer) });
  expect(await Promise.all(results)).toEqual([
    collection,
    jobs.searchPhotos(collection, part),
    jobs.alignImages(part, cat),
  ]);
});

test("results come from the user's allocator", async () => {
  setAllocator((bytes) => new SharedArrayBuffer(bytes));
  const [hit] = await jobs.searchPhotosAsync(collection, part);
  expect(hit.matrix.data.buffer).toBeInstanceOf(SharedArrayBuffer);
});

describe("an AsyncIterable", () => {
  test("is read only a few photos ahead, and may reuse its pixels", async () => {
    const frame = structuredClone(cup);
    const many = Array.from({ length: 8 }, (_, at) => ({
      id: `${at}`,
      image: tileImage(cup, cup.width, cup.height, 9 * at, 0),
    }));
    let finished = 0;
    let mostAhead = 0;
    async function* frames() {
      for (const [at, { id, image }] of many.entries()) {
        mostAhead = Math.max(mostAhead, at + 1 - finished);
        frame.data.set(image.data);
        yield { id, image: frame };
      }
    }
    const result = await jobs.photoCollectionAsync(frames(), { threads: 2, onProgress: () => finished++ });
    expect(result).toEqual(jobs.photoCollection(many));
    expect(mostAhead).toBeLessThanOrEqual(3);
  });

  test("may itself call …Async jobs, however many run at once", async () => {
    async function* checked() {
      for (const scene of scenes) if (await jobs.hogDetectAsync(scene.image, detector)) yield scene;
    }
    const results = await Promise.all(
      Array.from({ length: 9 }, () => jobs.evaluateDetectorAsync(detector, checked())),
    );
    expect(results).toEqual(Array(9).fill(jobs.evaluateDetector(detector, scenes)));
  });

  test.each([
    ["photoCollectionAsync", photos[0]],
    ["trainDetectorAsync", scenes[0]],
  ])(
    "passes its failure to %s, is closed after a bad item, and is not waited for after an abort",
    async (name, item) => {
      let isClosed = false;
      async function* source(next) {
        try {
          yield item;
          yield await next();
        } finally {
          isClosed = true;
        }
      }
      await expect(jobs[name](source(() => ({ ...item, image: "a.jpg" })))).rejects.toThrow(
        /\[1\].image .*readImage/,
      );
      await expect.poll(() => isClosed).toBe(true);
      await expect(jobs[name](source(() => Promise.reject("broken")))).rejects.toBe("broken");
      const stopper = new AbortController();
      const never = () => new Promise(() => stopper.abort("enough"));
      await expect(jobs[name](source(never), { signal: stopper.signal })).rejects.toBe("enough");
    },
  );

  test("given to a synchronous job names its twin", () => {
    expect(thrown(() => jobs.photoCollection((async function* () {})()))).toMatch(/Use photoCollectionAsync/);
  });
});

test("a worker's refusal reaches the caller as it is", async () => {
  const image = { data: new Float32Array(400).fill(Number.NaN), width: 20, height: 20 };
  await expect(jobs.photoCollectionAsync([photos[0], { id: "nan", image }])).rejects.toMatchObject({
    code: "INVALID_INPUT",
    message: expect.stringMatching(/NaN/),
  });
});

test("a model goes to a worker once, and again only when it has changed", async () => {
  releaseMemory();
  const posted = vi.spyOn(Worker.prototype, "postMessage");
  const sent = (field) =>
    posted.mock.calls.filter(([{ args = [] }]) => args.some((arg) => arg?.[field])).length;
  const own = structuredClone(detector);
  const { image } = scenes[0];
  for (let frame = 0; frame < 3; frame++) await jobs.searchPhotosAsync(collection, part);
  for (let frame = 0; frame < 3; frame++) await jobs.hogDetectAsync(image, own, { threads: 1 });
  expect([sent("vocabulary"), sent("template")]).toEqual([1, 1]);
  own.template.data.reverse();
  expect(await jobs.hogDetectAsync(image, own, { threshold: -9 })).toEqual(
    jobs.hogDetect(image, own, { threshold: -9 }),
  );
  const changed = { ...collection };
  await jobs.searchPhotosAsync(changed, part);
  Object.assign(changed, jobs.photoCollection(photos.slice(0, 2)));
  expect(await jobs.searchPhotosAsync(changed, part)).toEqual(jobs.searchPhotos(changed, part));
});

test("more models than a worker keeps take turns", async () => {
  const detectors = Array.from({ length: 6 }, (_, at) => ({ ...detector, bias: detector.bias + at / 10 }));
  for (const each of [...detectors, ...detectors.toReversed()])
    expect(await jobs.hogDetectAsync(scenes[0].image, each, { threads: 1 })).toEqual(
      jobs.hogDetect(scenes[0].image, each),
    );
});

test.each([
  ["a path", "photo.jpg", /readImage/],
  ["a Blob", new Blob([]), /readImage/],
  ["a file's bytes", Buffer.alloc(9), /readImage/],
  ["a Promise", Promise.resolve(cup), /Await it/],
  [
    "sharp's result",
    { data: cup.data, info: { width: cup.width, height: cup.height } },
    /\{ data, \.\.\.info \}/,
  ],
])("%s in place of an image gets the remedy", async (_, image, remedy) => {
  expect(thrown(() => jobs.alignImages(image, cup))).toMatch(remedy);
  await expect(jobs.searchPhotosAsync(collection, image)).rejects.toThrow(remedy);
});
