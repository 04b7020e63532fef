// The pool of workers, as several libraries use it at once.
import os from "node:os";
import workerThreads from "node:worker_threads";
import { aib, aibAsync } from "@vl/aib";
import { releaseMemory } from "@vl/core";
import { noiseImage, randomVectors, runProgram } from "@vl/fixtures";
import { hikmeans, hikmeansAsync } from "@vl/hikmeans";
import { ikmeans, ikmeansAsync } from "@vl/ikmeans";
import { mser, mserAsync } from "@vl/mser";
import { superpixels, superpixelsAsync } from "@vl/quickshift";
import { sift, siftAsync } from "@vl/sift";
import { svm, svmAsync } from "@vl/svm";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

const CORES = 4;
const HERE = new URL(".", import.meta.url);
const { Worker } = workerThreads;
const vectors = () => randomVectors(3000, 24, 1);
const table = () => ({ data: Uint32Array.from(vectors().data.subarray(0, 1800)), rows: 300, cols: 6 });
const picture = () => noiseImage(64, 48, 1);
const labels = Array.from({ length: 3000 }, (_, row) => row % 3);
const withLabels = (train) => (data, options) => train(data, labels, options);
// These report progress.
const TWINS = [
  ["ikmeans", ikmeans, ikmeansAsync, vectors, { k: 12, init: "kmeans++" }],
  ["hikmeans", hikmeans, hikmeansAsync, vectors, { k: 3, depth: 3 }],
  ["aib", aib, aibAsync, table, {}],
  ["svm", withLabels(svm), withLabels(svmAsync), vectors, { maxEpochs: 3 }],
  ["superpixels", superpixels, superpixelsAsync, picture, {}],
];
const ALL_TWINS = [...TWINS, ["sift", sift, siftAsync, picture, {}], ["mser", mser, mserAsync, picture, {}]];
let counts;

beforeEach(() => {
  releaseMemory();
  vi.spyOn(os, "availableParallelism").mockReturnValue(CORES);
  const own = { alive: 0, most: 0, started: 0 };
  counts = own;
  workerThreads.Worker = class extends Worker {
    constructor(...words) {
      super(...words);
      own.started++;
      own.most = Math.max(own.most, ++own.alive);
    }
    terminate() {
      own.alive--;
      return super.terminate();
    }
  };
});

afterEach(() => {
  workerThreads.Worker = Worker;
  vi.restoreAllMocks();
});

test("a call alone takes every core, and calls made at once share them", async () => {
  await ikmeansAsync(vectors(), { k: 5 });
  expect(counts.started).toBe(CORES);
  const calls = [...ALL_TWINS, ...ALL_TWINS];
  const results = await Promise.all(calls.map(([, , twin, input, options]) => twin(input(), options)));
  expect(results).toEqual(calls.map(([, plain, , input, options]) => plain(input(), options)));
  expect(counts.most).toBe(CORES);
});

test("a short call does not wait for a long one, and one in the queue can be aborted", async () => {
  const stop = new AbortController();
  const long = () =>
    aibAsync(
      { data: Uint32Array.from(randomVectors(60000, 20, 1).data), rows: 60000, cols: 20 },
      { signal: stop.signal },
    ).catch((reason) => reason);
  const running = Array.from({ length: CORES - 1 }, long);
  expect((await ikmeansAsync([[1], [3]], { k: 1 })).distortion).toBe(1);
  running.push(long());
  await expect(ikmeansAsync([[1]], { k: 1, signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  stop.abort("enough");
  expect(await Promise.all(running)).toEqual(Array(CORES).fill("enough"));
  expect((await ikmeansAsync([[1], [3]], { k: 1 })).distortion).toBe(1);
});

test.each(ALL_TWINS)(
  "%s: the input may be transferred straight after the call",
  async (_, plain, twin, input, options) => {
    const data = input();
    const result = twin(data, options);
    structuredClone(data.data.buffer, { transfer: [data.data.buffer] });
    expect(await result).toEqual(plain(input(), options));
  },
);

test.each(ALL_TWINS)(
  "%s: a host without workers does the work itself",
  async (_, plain, twin, input, options) => {
    workerThreads.Worker = undefined;
    expect(await twin(input(), options)).toEqual(plain(input(), options));
  },
);

test.each(ALL_TWINS)("%s: a signal names the …Async version", (name, plain, _, input, options) => {
  expect(() => plain(input(), { ...options, signal: new AbortController().signal })).toThrow(
    `Use ${name}Async`,
  );
});

test.each(TWINS)(
  "%s: a host without workers hears of progress, and can abort",
  async (_, plain, twin, input, options) => {
    workerThreads.Worker = undefined;
    const onProgress = vi.fn();
    expect(await twin(input(), { ...options, onProgress })).toEqual(plain(input(), options));
    expect(onProgress).toHaveBeenCalled();
    const stop = new AbortController();
    await expect(
      twin(input(), { ...options, signal: stop.signal, onProgress: () => stop.abort("enough") }),
    ).rejects.toBe("enough");
  },
);

test.each([
  ["its heap", (source) => `const all = []; for (;;) all.push([all.length, {}]); ${source}`],
  [
    "room for a kernel",
    (source) =>
      `WebAssembly.Instance = function () { throw new RangeError("WebAssembly.Instance(): Out of memory"); }; ${source}`,
  ],
])("a worker that runs out of %s has passed a limit", async (_, change) => {
  workerThreads.Worker = class extends Worker {
    constructor(source, options) {
      super(change(source), { ...options, resourceLimits: { maxOldGenerationSizeMb: 16 } });
    }
  };
  await expect(aibAsync(table())).rejects.toMatchObject({
    code: "LIMIT_EXCEEDED",
    message: expect.not.stringMatching(/policy/),
  });
});

test("a job that fits a small host runs, and one that does not is refused", () => {
  const program = `import { sift } from "@vl/sift";
    const run = (side) => sift({ data: new Uint8Array(side * side), width: side, height: side }).frames.rows;
    try { console.log(run(1000)); run(9000); } catch (error) { console.log(error.code); }`;
  expect(runProgram(HERE, program, "--wasm-max-mem-pages=460")).toBe("0\nLIMIT_EXCEEDED");
});
