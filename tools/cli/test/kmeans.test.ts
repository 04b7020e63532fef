import { randomVectors, rowsOf } from "@vl/fixtures";
import { decodeHikmeans, hikmeans, hikmeansHistogram, hikmeansWords } from "@vl/hikmeans";
import { decodeIkmeans, ikmeans } from "@vl/ikmeans";
import { expect, test } from "vitest";
import { shell } from "./shell";

const data = randomVectors(60, 5, 1);
const rows = rowsOf(data);
const files = {
  "all.csv": rows.join("\n"),
  "head.json": JSON.stringify(rows.slice(0, 20)),
  "tail.csv": rows.slice(20).join("\r\n"),
};

test("ikmeans trains on several files, saves, and assigns", () => {
  const { json, vl, bytes, npy, text } = shell(files);
  const wanted = ikmeans(data, { k: 4, seed: 7, init: "kmeans++" });
  const [result] = json(
    ..."ikmeans train head.json tail.csv -k 4 --seed 7 --init kmeans++ -o m.vlm --centers c.npy".split(" "),
  );
  expect(result).toMatchObject({ assignments: [...wanted.assignments], distortion: wanted.distortion });
  expect(decodeIkmeans(bytes("m.vlm"))).toEqual(wanted.model);
  expect(npy("c.npy")).toMatchObject({ shape: [4, 5], data: wanted.model.centers.data });
  expect(vl(..."ikmeans assign m.vlm all.csv -o words.csv".split(" "))).toMatchObject({
    stdout: "all.csv: 60 vectors in 4 of 4 clusters; wrote words.csv\n",
    stderr: "",
  });
  expect(text("words.csv")).toBe(`${wanted.assignments.join("\n")}\n`);
  expect(json(..."ikmeans train all.csv -k 4 --init c.npy".split(" "))).toMatchObject([{ iterations: 1 }]);
});

test("hikmeans trains, saves, and writes paths, words and a histogram", () => {
  const { vl, bytes, npy } = shell(files);
  const { model, paths } = hikmeans(data, { k: 3, depth: 2 });
  vl(..."hikmeans train all.csv -k 3 --depth 2 -o t.vlm".split(" "));
  expect(decodeHikmeans(bytes("t.vlm"))).toEqual(model);
  vl(..."hikmeans assign t.vlm all.csv -o p.npy --words %.npy --histogram h.npy".split(" "));
  expect(["p.npy", "all.npy", "h.npy"].map((name) => npy(name).data)).toEqual([
    paths.data,
    hikmeansWords(model, paths),
    hikmeansHistogram(model, paths),
  ]);
  expect(vl("ikmeans", "assign", "t.vlm", "all.csv").stderr).toMatch(/t.vlm: .*holds a model of hikmeans/);
});

test("a value that would wrap is refused, and the old model stays", () => {
  const { vl, text } = shell({ "a.csv": "x,y\n1,2\n3,300\n", "m.vlm": "old" });
  expect(vl(..."ikmeans train a.csv -k 1 -o m.vlm".split(" "))).toMatchObject({
    status: 1,
    stderr: "vl: a.csv: row 3, column 2: 300 is not a whole number from 0 to 255\n",
  });
  expect(text("m.vlm")).toBe("old");
});
