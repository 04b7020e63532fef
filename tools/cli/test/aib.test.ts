import sharp from "sharp";
import { expect, test } from "vitest";
import { shell } from "./shell";

test("a table, its pairs and its saved tree give the same cut", async () => {
  const { vl, json, text, bytes } = shell({
    "table.csv": "cat;dog\n2;0\n0;0\n0;1\n1;0\n",
    "pairs.csv": "word,label\n0,0\n3,0\n2,1\n0,0\n",
  });
  const { stdout } = vl(..."aib table.csv -o tree.vlm --clusters 2 --cut cut.csv --draw a.png".split(" "));
  expect(stdout).toMatch(/^table.csv: 0.5623 nats in 3 values, 0.5623 nats in 2 clusters; wrote/);
  expect(text("cut.csv")).toBe("0\n-1\n1\n0\n");
  expect(await sharp(bytes("a.png")).metadata()).toMatchObject({ format: "png", width: 800 });
  expect(json("aib", "tree.vlm", "--clusters", "2")).toMatchObject([{ cut: [0, -1, 1, 0] }]);
  expect(json("aib", "pairs.csv", "--pairs", "--cluster-null", "--clusters", "2")).toMatchObject([
    { cut: [0, 0, 1, 0] },
  ]);
});

test("a bad cell is named by its line", () => {
  expect(shell({ "a.csv": "x,y\n1,2\n-3,4\n" }).vl("aib", "a.csv")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a.csv: row 3, column 1: -3 is not a count/),
  });
});
