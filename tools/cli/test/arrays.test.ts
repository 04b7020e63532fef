import { expect, test } from "vitest";
import { npyFile as npy, samples, shell } from "./shell";

const sample = (name) => samples(name)[name];

test("a table is read within a small heap, and so is a large result written", { tags: ["slow"] }, () => {
  const { sh } = shell({
    "a.csv": `${"12,255,0,7,".repeat(32).slice(0, -1)}\n`.repeat(100000),
    "b.npy": npy("|u1", false, "400, 400", new Uint8Array(160000)),
  });
  const small = "export NODE_OPTIONS=--max-old-space-size=40;";
  expect(sh(`${small} vl ikmeans train a.csv -k 1 -o m.vlm`).stdout).toMatch(/^100,000 vectors of 128/);
  expect(Number(sh(`${small} vl dsift b.npy --json | wc -c`).stdout)).toBeGreaterThan(391 * 391 * 256);
});

test("a vector of one axis is one query, if that is the forest's dimension", () => {
  const { vl } = shell({ "points.fvecs": sample("points.fvecs"), "one-query.npy": sample("one-query.npy") });
  vl(..."kdtree build points.fvecs -o f.vlm".split(" "));
  expect(vl(..."kdtree query f.vlm one-query.npy -o -".split(" ")).stdout).toBe("1\n");
});

test("a reader's advice names flags", () => {
  const { vl } = shell({ ...samples("two.npz"), "a.csv": "0,1,2\n4,5,6", "b.csv": "x y\n1 5 6\n2 7 8" });
  const complaint = (name) => vl("kdtree", "build", name, "-o", "f.vlm").stderr;
  expect(complaint("two.npz")).toBe(
    "vl: two.npz: it holds the arrays points, other; choose one with --array\n",
  );
  expect(complaint("a.csv")).toMatch(/; pass --header or --no-header\n$/);
  expect(complaint("b.csv")).toMatch(/, pass --row-names\n$/);
});
