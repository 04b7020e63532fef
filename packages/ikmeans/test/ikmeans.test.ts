import { readFileSync } from "node:fs";
import { Random, setLogger, setMemoryLimit } from "@vl/core";
import {
  expectDamageRefused,
  nearestCenter,
  randomBytes,
  randomVectors,
  referenceKmeans,
  rowsOf,
  thrown,
} from "@vl/fixtures";
import { decodeIkmeans, encodeIkmeans, ikmeans, ikmeansAssign } from "@vl/ikmeans";
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";

const between = (min, max) => fc.integer({ min, max });
const copies = (count, vector) => Array(count).fill(vector);
const centersOf = ({ model }) => rowsOf(model.centers);

afterEach(() => {
  setMemoryLimit(null);
  setLogger(null);
});

test("all methods follow the definition, through ties and empty clusters", () => {
  const property = fc.property(
    between(1, 150),
    between(1, 20),
    between(1, 80),
    fc.constantFrom(2, 5, 256),
    fc.constantFrom(0, 2, 200),
    fc.nat(),
    (rows, cols, wanted, levels, maxIterations, seed) => {
      const data = { data: randomBytes(rows * cols, seed, levels), rows, cols };
      const k = Math.min(wanted, rows);
      const { centers, assignments, ranEmpty, ...rest } = referenceKmeans(
        rowsOf(data),
        k,
        new Random(seed),
        maxIterations,
      );
      for (const method of ["lloyd", "elkan", "auto"]) {
        const result = ikmeans(data, { k, method, maxIterations, seed });
        expect([centersOf(result), [...result.assignments]]).toEqual([centers, assignments]);
        expect(result).toMatchObject(rest);
      }
    },
  );
  fc.assert(property, { numRuns: 200 });
});

test("a large model assigns across blocks, one vector at a time, and none", () => {
  const model = { centers: randomVectors(301, 61, 1) };
  const data = randomVectors(9001, 61, 2);
  const [centers, vectors] = [rowsOf(model.centers), rowsOf(data)];
  const all = ikmeansAssign(model, data);
  for (let row = 0; row < data.rows; row += 100) {
    expect([all[row], ...ikmeansAssign(model, [vectors[row]])]).toEqual(
      copies(2, nearestCenter(centers, vectors[row])),
    );
  }
  expect(ikmeansAssign(model, [])).toEqual(new Uint32Array(0));
});

test("an empty cluster's centre stays where it is", () => {
  const centers = centersOf(
    ikmeans(
      [
        [9, 9],
        [9, 9],
        [200, 200],
        [200, 200],
      ],
      { k: 3 },
    ),
  );
  expect(new Set(centers.map(String))).toEqual(new Set(["9,9", "200,200"]));
});

test.each(["data", "kmeans++"])("100 copies each of 3 vectors, K = 10, from a %s start", (init) => {
  const result = ikmeans(
    [
      [1, 2],
      [50, 60],
      [255, 0],
    ].flatMap((vector) => copies(100, vector)),
    { k: 10, init },
  );
  expect(result).toMatchObject({ distortion: 0, converged: true, iterations: 1 });
  expect(new Set(result.assignments)).toEqual(new Set([0, 1, 2]));
});

test("K = 1 is the mean rounded down", () => {
  expect(
    centersOf(
      ikmeans(
        [
          [0, 255],
          [1, 255],
          [1, 254],
        ],
        { k: 1 },
      ),
    ),
  ).toEqual([[0, 254]]);
});

test("the starts, and the generator that they advance", () => {
  const data = randomVectors(50, 3, 1);
  const start = (options) => centersOf(ikmeans(data, { k: 2, maxIterations: 0, ...options }));
  const [random, twin] = [new Random(4), new Random(4)];
  expect(start({ init: "random", random }).flat()).toEqual(copies(6, 0).map(() => twin.index(256)));
  expect(start({ init: "kmeans++", random })[0]).toEqual(rowsOf(data)[Math.floor(twin.res53() * 50)]);
  twin.res53();
  expect(random.uint32()).toBe(twin.uint32());
  expect(
    start({
      init: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    }),
  ).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  expect(start({})).toEqual(start({ seed: 0 }));
  expect(start({})).not.toEqual(start({ seed: 1 }));
});

test("the widest vectors and the fullest sums are exact, and beyond them is refused", () => {
  const wide = [0, 255, 254].map((value) => new Uint8Array(32768).fill(value));
  for (const method of ["lloyd", "elkan", "auto"]) {
    expect(ikmeans(wide, { k: 2, init: wide.slice(0, 2), method })).toMatchObject({
      assignments: Uint32Array.of(0, 1, 1),
      distortion: 32768 / 3,
    });
  }
  const white = (rows) => ({ data: new Uint8Array(rows).fill(255), rows, cols: 1 });
  expect(centersOf(ikmeans(white(2 ** 24), { k: 1, init: [[0]], maxIterations: 1 }))).toEqual([[255]]);
  expect(thrown(() => ikmeans(white(2 ** 24 + 1), { k: 1 }))).toMatch(/^LIMIT_EXCEEDED.*at most 16777216/);
  expect(thrown(() => ikmeans([new Uint8Array(32769)], { k: 1 }))).toMatch(/^LIMIT_EXCEEDED.*32768/);
});

test("without room for bounds, auto takes Lloyd's method and Elkan's refuses", () => {
  const data = randomVectors(4000, 8, 1);
  const wanted = ikmeans(data, { k: 200 });
  const heard = [];
  setLogger((message) => heard.push(message));
  setMemoryLimit(500_000);
  expect(ikmeans(data, { k: 200 })).toEqual(wanted);
  expect(heard).toEqual([expect.stringMatching(/lloyd/), expect.stringMatching(/converged after/)]);
  expect(thrown(() => ikmeans(data, { k: 200, method: "elkan" }))).toMatch(
    /^LIMIT_EXCEEDED.*Elkan.*1\.\d MiB/,
  );
});

test("progress rises to its total", () => {
  const steps = [];
  const { iterations } = ikmeans(randomVectors(500, 8, 1), { k: 9, onProgress: (step) => steps.push(step) });
  expect(steps).toEqual(
    [...copies(iterations - 1, 0).map((_, i) => i + 1), 200].map((done) => ({ done, total: 200 })),
  );
});

test.each([
  [() => ikmeans([[1], [2]], { k: 3 }), /k is 3, which is more than the 2 vectors/],
  [() => ikmeans([], { k: 1 }), /data.rows must be at least 1/],
  [() => ikmeans([[1]], {}), /k must be a whole number/],
  [() => ikmeans([[1]]), /options must be an object/],
  [() => ikmeans([[1]], { k: 1, seed: 1, random: new Random() }), /seed or random, not both/],
  [() => ikmeans([[1]], { k: 1, init: [[1, 2]] }), /init must be k × data.cols = 1 × 1/],
  [() => ikmeans([[1]], { k: 1, threads: 2 }), /Use ikmeansAsync for the option threads/],
  [() => ikmeansAssign(ikmeans([[1]], { k: 1 }), [[1]]), /model.centers must be/],
  [
    () => ikmeansAssign(ikmeans([[1]], { k: 1 }).model, [[1, 2]]),
    /data.cols must be 1, the model's dimension; got 2/,
  ],
])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));

test("a saved model of format 1 opens whole, and damage is refused", () => {
  const file = readFileSync(new URL("format-1.vlm", import.meta.url));
  const model = { centers: { data: Uint8Array.of(1, 2, 3, 250, 251, 252), rows: 2, cols: 3 } };
  expect(decodeIkmeans(file)).toEqual(model);
  expect(decodeIkmeans(encodeIkmeans(model))).toEqual(model);
  expectDamageRefused(file, decodeIkmeans, (opened) => ikmeansAssign(opened, opened.centers));
});

test.each([128, 129, 200])("any change to a model of %i centres counts at the next call", (k) => {
  const query = randomVectors(1, 128, 9);
  const model = { centers: randomVectors(k, 128, 1) };
  ikmeansAssign(model, query);
  model.centers.data.set(query.data, (k - 1) * 128);
  expect([...ikmeansAssign(model, query)]).toEqual([k - 1]);
  Object.assign(model.centers, randomVectors(20000, 128, 2)).data.set(query.data, 19000 * 128);
  expect([...ikmeansAssign(model, query)]).toEqual([19000]);
});
