import { expect, test } from "vitest";
import { shell } from "./shell";

const files = {
  "data.csv": "a,b\n1,0\n2,0\n0,1\n0,2\n-1,-1\n-2,-2\n",
  "labels.csv": "label\n-1\n-1\n4\n4\n9\n9\n",
  "new.csv": "0,3\n-3,-3\n",
};

test("trains, saves and predicts", () => {
  const { json, text } = shell(files);
  const [{ model, converged }] = json("svm", "train", "data.csv", "--labels", "labels.csv", "-o", "m.vlm");
  expect([model.classes, converged]).toEqual([[-1, 4, 9], true]);
  const [result] = json("svm", "predict", "m.vlm", "new.csv", "-o", "out.csv");
  expect(result).toMatchObject({ file: "new.csv", labels: [4, 9], scores: { rows: 2, cols: 3 } });
  expect(text("out.csv")).toBe("4\n9\n");
});

test.each([
  [{ "labels.csv": "1\n1\n1\n1\n1\n1\n" }, "labels.csv: every row has the label 1"],
  [{ "labels.csv": "1\n2\n" }, "labels.csv: it has 2 labels, and data.csv has 6 rows"],
  [{ "labels.csv": "label\n1\n2.5\n" }, "labels.csv: row 3, column 1: 2.5 is not a label"],
  [{ "data.csv": "1,2\n3,4\n5,NaN\n" }, "data.csv: row 3, column 2"],
])("names the file and row of %j", (changed, message) => {
  const { status, stderr } = shell({ ...files, ...changed }).vl(
    "svm",
    "train",
    "data.csv",
    "--labels",
    "labels.csv",
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});
