import workerThreads from "node:worker_threads";
import { releaseMemory } from "@vl/core";
import { randomVectors, runProgram } from "@vl/fixtures";
import { ikmeans, ikmeansAsync } from "@vl/ikmeans";
import { afterEach, expect, test } from "vitest";

const data = randomVectors(3000, 24, 1);
const { Worker } = workerThreads;

afterEach(() => {
  workerThreads.Worker = Worker;
});

function watchWorkers() {
  const workers = [];
  releaseMemory();
  workerThreads.Worker = class extends Worker {
    constructor(...words) {
      super(...words);
      this.exited = new Promise((resolve) => this.once("exit", resolve));
      workers.push(this);
    }
  };
  return workers;
}

test.each(["random", "kmeans++"])("a %s start gives the synchronous result and progress", async (init) => {
  const [steps, asyncSteps] = [[], []];
  const wanted = ikmeans(data, { k: 12, init, onProgress: (step) => steps.push(step) });
  expect(
    await ikmeansAsync(data, { k: 12, init, threads: 2, onProgress: (step) => asyncSteps.push(step) }),
  ).toEqual(wanted);
  expect(asyncSteps).toEqual(steps);
});

test("more threads than vectors, and a Buffer that stays the caller's", async () => {
  const two = { data: Buffer.from([1, 9]), rows: 2, cols: 1 };
  expect(await ikmeansAsync(two, { k: 2, threads: 5 })).toEqual(ikmeans(two, { k: 2 }));
});

test("aborting rejects with the reason, and stops the workers and the progress", async () => {
  const workers = watchWorkers();
  const controller = new AbortController();
  let steps = 0;
  const onProgress = () => steps++ === 1 && controller.abort("enough");
  await expect(ikmeansAsync(data, { k: 50, threads: 2, signal: controller.signal, onProgress })).rejects.toBe(
    "enough",
  );
  await Promise.all(workers.map(({ exited }) => exited));
  await expect(ikmeansAsync(data, { k: 50, signal: controller.signal })).rejects.toBe("enough");
  expect([steps, workers.length]).toEqual([2, 2]);
});

test("a worker that dies, a callback that throws and bad input all reject", async () => {
  const workers = watchWorkers();
  await expect(
    ikmeansAsync(data, { k: 50, threads: 2, onProgress: () => workers[1].terminate() }),
  ).rejects.toThrow(/worker stopped/);
  await expect(ikmeansAsync(data, { k: 50, onProgress: () => JSON.parse("{") })).rejects.toThrow(SyntaxError);
  await expect(ikmeansAsync(data, { k: 5, threads: 0 })).rejects.toMatchObject({ code: "INVALID_OPTION" });
});

test("a worker serves the next call too, and then leaves by itself", async () => {
  const workers = watchWorkers();
  for (const k of [3, 40]) expect(await ikmeansAsync(data, { k, threads: 1 })).toEqual(ikmeans(data, { k }));
  await workers[0].exited;
  expect(workers).toHaveLength(1);
});

test("a program ends by itself after training", () => {
  const program =
    'import { ikmeansAsync } from "@vl/ikmeans"; console.log((await ikmeansAsync([[1], [3]], { k: 1 })).distortion)';
  expect(runProgram(new URL("..", import.meta.url), program)).toBe("1");
});
