import { readFileSync } from "node:fs";
import { aib, aibAsync, aibCut, aibHistogram, aibTable, decodeAib, encodeAib } from "@vl/aib";
import { Random, setMemoryLimit } from "@vl/core";
import { expectDamageRefused, maxDifference, rowsOf, thrown } from "@vl/fixtures";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cases, untiedTable } from "./oracle-cases";
import recorded from "./recorded.json";

const EXAMPLE = [
  [0.3, 0],
  [0.3, 0],
  [0, 0.2],
  [0, 0.2],
];
const between = (min, max) => fc.integer({ min, max });
const sum = (values) => values.reduce((a, b) => a + b, 0);
const add = (a, b) => a.map((cell, col) => cell + b[col]);
const g = (row, mass = sum(row)) => sum(row.map((cell) => (cell > 0 ? cell * Math.log(cell / mass) : 0)));
const loss = (a, b) => g(a) + g(b) - g(add(a, b));

/** Replays a tree, checking that each merge was a cheapest one and each cost the information left. */
function expectGreedy(table, { parents, costs, root }, clusterNull = false) {
  const total = sum(table.flat());
  const live = new Map(
    table
      .map((row, node) => [node, row.map((cell) => cell / total)])
      .filter(([, row]) => clusterNull || sum(row) > 0),
  );
  for (let merge = 0; ; merge++) {
    const rows = [...live.values()];
    expect(Math.abs(costs[merge] - (sum(rows.map((row) => g(row))) - g(rows.reduce(add))))).toBeLessThan(
      1e-12,
    );
    if (live.size === 1) return expect([...live.keys()]).toEqual([root]);
    const pair = [...live.keys()].filter((node) => parents[node] === table.length + merge);
    expect(pair).toHaveLength(2);
    const [a, b] = pair.map((node) => live.get(node));
    expect(loss(a, b)).toBeLessThan(
      Math.min(...rows.flatMap((x, i) => rows.slice(0, i).map((y) => loss(x, y)))) + 1e-12,
    );
    for (const node of pair) live.delete(node);
    live.set(table.length + merge, add(a, b));
  }
}

test.each(Object.entries(cases))("%s gives VLFeat's tree and costs", (name, table) => {
  const { parents, costs } = aib(table);
  expect([...parents]).toEqual(recorded[name].parents);
  expect(maxDifference(costs.filter(Number.isFinite), recorded[name].costs)).toBeLessThan(1e-9);
});

test.each([
  ["small counts full of ties", (random) => random.index(3)],
  ["sparse counts", (random) => (random.index(4) ? 0 : 1 + random.index(9))],
  ["counts near 2³²", (random) => 2 ** 32 - 1 - random.index(2 ** (8 * random.index(5)))],
  ["very uneven cells", (random) => 10 ** -random.index(12)],
  ["probabilities near 1e-300", (random) => random.real1() * 1e-300],
  ["ordinary cells beside ones near 1e-300", (random) => random.real1() * (random.index(3) ? 1e-300 : 1)],
])("on %s, every merge is a cheapest one", (_, cell) => {
  const property = fc.property(
    between(1, 40),
    between(1, 7),
    fc.nat(),
    fc.boolean(),
    (rows, cols, seed, clusterNull) => {
      const random = new Random(seed);
      const table = Array.from({ length: rows }, () => Array.from({ length: cols }, () => cell(random)));
      fc.pre(table.flat().some(Boolean));
      const tree = aib(table, { clusterNull });
      expectGreedy(table, tree, clusterNull);
      expect(decodeAib(encodeAib(tree))).toEqual(tree);
    },
  );
  fc.assert(property, { numRuns: 60 });
});

test("the scale and the cell type do not matter, and the input stays as it was", () => {
  const counts = {
    data: Uint32Array.from(untiedTable(30, 5, 1).data, (v) => v * 2 ** 24),
    rows: 30,
    cols: 5,
  };
  const { parents } = aib(counts);
  for (const [Type, scale] of [
    [Float32Array, 1],
    [Float64Array, 1e301],
    [Float64Array, 1e-310],
  ]) {
    const data = Type.from(counts.data, (v) => v * scale);
    const before = data.slice();
    expect([aib({ ...counts, data }).parents, data]).toEqual([parents, before]);
  }
  expect(
    aib([
      [1e300, 0],
      [0, 1e-300],
      [1e-300, 1e-300],
    ]).costs,
  ).toEqual(new Float64Array(3));
});

test("the worked example", () => {
  const tree = aib(EXAMPLE);
  expect([...tree.costs].map((cost) => cost.toFixed(5))).toEqual([
    "0.67301",
    "0.67301",
    "0.67301",
    "0.00000",
  ]);
  expect([4, 3, 2, 1].map((clusters) => aibCut(tree, clusters).join(""))).toEqual([
    "0123",
    "0012",
    "0011",
    "0000",
  ]);
  expect([...aibHistogram(tree, [0, 0, 1, 3])]).toEqual([2, 1, 0, 1, 3, 1, 4]);
});

test("null rows take no part, unless they are asked to", () => {
  const table = [
    [0, 0],
    [1, 0],
    [0, 0],
    [0, 1],
  ];
  const plain = aib(table);
  expect(plain).toEqual({
    valueCount: 4,
    root: 4,
    parents: Int32Array.of(-1, 4, -1, 4, -1, -1, -1),
    costs: Float64Array.of(Math.LN2, 0, Number.NaN, Number.NaN),
  });
  expect([...aibCut(plain, 2)]).toEqual([-1, 0, -1, 1]);
  const all = aib(table, { clusterNull: true });
  expect([[...all.parents], [...aibCut(all, 2)]]).toEqual([
    [4, 5, 4, 6, 5, 6, -1],
    [0, 0, 0, 1],
  ]);
});

test("one row, one label, one non-null row, and many equal rows", () => {
  expect(aib([[1, 2]])).toEqual({
    valueCount: 1,
    root: 0,
    parents: Int32Array.of(-1),
    costs: Float64Array.of(0),
  });
  expect([...aib([[1], [5], [2]]).costs]).toEqual([0, 0, 0]);
  const lone = aib([
    [0, 0],
    [3, 1],
  ]);
  expect([lone.root, [...aibCut(lone, 1)]]).toEqual([1, [-1, 0]]);
  const equal = aib(Array.from({ length: 100_000 }, (_, row) => (row % 2 ? [0.1 * row, 0.3 * row] : [1, 0])));
  expect(aibCut(equal, 2).every((cluster, row) => cluster === row % 2)).toBe(true);
});

test("pairs are counted into a table", () => {
  expect(rowsOf(aibTable([2, 0, 2], Uint8Array.of(1, 0, 1)))).toEqual([
    [1, 0],
    [0, 0],
    [0, 2],
  ]);
  expect(rowsOf(aibTable([Uint32Array.of(1, 1), [], [0, 1]], [0, 1, 1]))).toEqual([
    [0, 1],
    [2, 1],
  ]);
  expect(aibTable([], [], { rows: 2, cols: 1 })).toEqual({ data: new Uint32Array(2), rows: 2, cols: 1 });
});

test("memory grows with the table and not with its square", () => {
  setMemoryLimit(1_000_000);
  expect(aib(untiedTable(3000, 4, 1)).root).toBe(5998);
  expect(thrown(() => aib(untiedTable(3000, 40, 1)))).toMatch(/^LIMIT_EXCEEDED: aib on 3000 × 40/);
  setMemoryLimit(null);
});

test("a worker gives the same tree and progress, and can be aborted", async () => {
  const table = untiedTable(500, 6, 1);
  const [steps, asyncSteps] = [[], []];
  expect(await aibAsync(table, { onProgress: (step) => asyncSteps.push(step) })).toEqual(
    aib(table, { onProgress: (step) => steps.push(step) }),
  );
  expect([asyncSteps, steps.at(-1)]).toEqual([steps, { done: 1000, total: 1000 }]);
  const controller = new AbortController();
  await expect(
    aibAsync(table, { signal: controller.signal, onProgress: () => controller.abort("stop") }),
  ).rejects.toBe("stop");
});

test.each([
  [
    () =>
      aib([
        [1, 2],
        [3, -1],
      ]),
    /row 1, column 1, must be finite and not negative; got -1/,
  ],
  [() => aib([[1, Number.NaN]]), /row 0, column 1, .*NaN/],
  [() => aib([[Infinity]]), /row 0, column 0, .*Infinity/],
  [() => aib([[0, 0]]), /all 1 × 2 are zero/],
  [() => aibCut(aib([[1], [0]]), 2), /from 1 to 1, the number of values that took part; got 2/],
  [() => aibHistogram(aib(EXAMPLE), [4]), /values\[0\] must be a whole number from 0 to 3/],
  [() => aibTable([1, 2], [0]), /labels.length must be 2/],
  [() => aibTable([4e9], [9]), /^LIMIT_EXCEEDED/],
  [() => aibCut({ ...aib(EXAMPLE), root: 5 }, 1), /not a result of aib/],
])("bad call %# names the cause", (call, message) => expect(thrown(call)).toMatch(message));

test("a saved tree of format 1 opens whole, and damage is refused", () => {
  const file = readFileSync(new URL("format-1.vlm", import.meta.url));
  const parents = Int32Array.of(4, -1, 4, 5, 5, -1, -1);
  expect(decodeAib(file)).toEqual({
    valueCount: 4,
    root: 5,
    parents,
    costs: Float64Array.of(0.5, 0.25, 0, Number.NaN),
  });
  expectDamageRefused(file, decodeAib, (tree) => aibCut(tree, 1));
});
