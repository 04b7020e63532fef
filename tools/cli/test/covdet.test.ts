import { covdet } from "@vl/covdet";
import { grayPhoto, photoPath } from "@vl/fixtures";
import { lbp } from "@vl/lbp";
import sharp from "sharp";
import { expect, test } from "vitest";
import { shell } from "./shell";

const PATH = photoPath("text.png");
const text = await grayPhoto("text.png");

test("vl covdet writes the library's frames and descriptors, and draws them", async () => {
  const { vl, npy, bytes, json } = shell();
  const flags = "--method hessian --affine --orientation --max-features 50".split(" ");
  vl("covdet", PATH, ...flags, ..."--frames f.npy -o d.npy --draw a.png".split(" "));
  const found = covdet(text, {
    method: "hessian",
    affine: true,
    orientation: true,
    maxFeatures: 50,
    descriptor: "sift",
  });
  expect([npy("f.npy").shape, npy("f.npy").data.join()]).toEqual([[50, 6], found.frames.data.join()]);
  expect(npy("d.npy").data.join()).toBe(found.descriptors.data.join());
  expect(await sharp(bytes("a.png")).metadata()).toMatchObject({ width: text.width });
  expect(json("covdet", PATH, ...flags, "--descriptor", "liop")[0].descriptors).toMatchObject({
    rows: 50,
    cols: 144,
  });
});

test("vl lbp writes the library's histograms", () => {
  const { vl, npy } = shell();
  expect(vl("lbp", PATH, ..."--cell-size 40 -o a.npy --draw a.png".split(" ")).status).toBe(0);
  const { data, width, height } = lbp(text, { cellSize: 40 });
  expect([npy("a.npy").shape, npy("a.npy").data.join()]).toEqual([[58, height, width], data.join()]);
});
