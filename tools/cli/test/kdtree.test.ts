import { expect, test } from "vitest";
import { shell } from "./shell";

test("a forest is built, saved and queried", () => {
  const { vl, text } = shell({
    "points.csv": "x;y\n0;0\n1,5;0\n9;9\n",
    "queries.json": "[[1, 0], [9, 7]]",
    "wide.csv": "5,6,7\n",
  });
  vl(..."kdtree build points.csv --trees 2 --metric l1 --split mean -o f.vlm".split(" "));
  const { status, stderr } = vl(
    ..."kdtree query f.vlm wide.csv queries.json -k 2 -o %-i.csv --distances %-d.csv".split(" "),
  );
  expect([text("queries-i.csv"), text("queries-d.csv")]).toEqual(["1,0\n2,1\n", "0.5,1\n2,14.5\n"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/wide.csv: queries.cols must be 2/)]);
});
