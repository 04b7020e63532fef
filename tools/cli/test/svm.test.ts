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

const PARTS =
  "length,mass,kind\n0.9,0.1,nut\n0.8,0.2,nut\n0.1,0.9,=bolt\n0.2,0.8,=bolt\n-0.9,-0.8,washer\n-0.8,-0.9,washer";

test("names and columns go into the model, and predict gives the names for columns in any order", () => {
  const { vl, json, text } = shell({
    "parts.csv": PARTS,
    "new.csv": "Mass,length\n0.1,0.9\n0.9,0.1",
    "other.csv": "a,b\n0.9,0.1",
  });
  expect(vl("svm", "train", "parts.csv", "-o", "a.vlm").stdout).toContain("3 classes (=bolt, nut, washer)");
  expect(json("svm", "predict", "a.vlm", "new.csv", "-o", "found.csv")[0].labels).toEqual(["nut", "=bolt"]);
  expect(text("found.csv")).toBe("nut\n'=bolt\n");
  expect(json("svm", "predict", "a.vlm", "parts.csv")[0].accuracy).toBe(1);
  expect(vl("svm", "predict", "a.vlm", "other.csv").stderr).toContain("its columns are called a, b");
  expect(vl("svm", "predict", "a.vlm", "new.csv", "-o", "found.npy").stderr).toContain("labels are names");
});

test("a libsvm file to classify may lack the first and last features", () => {
  const { vl, json } = shell({ train: "5 0:1\n6 1:1\n7 2:1", test: "6 1:1" });
  vl("svm", "train", "train", "-o", "a.vlm");
  expect(json("svm", "predict", "a.vlm", "test")[0]).toMatchObject({ labels: [6], accuracy: 1 });
});
