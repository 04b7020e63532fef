import { photo, photoPath } from "@vl/fixtures";
import { superpixels } from "@vl/quickshift";
import sharp from "sharp";
import { expect, test } from "vitest";
import { shell } from "./shell";

test("the labels are the library's, and the picture has two panels", async () => {
  const { vl, npy, bytes } = shell();
  vl(
    "quickshift",
    photoPath("chelsea.png"),
    ..."--ratio 0.7 --kernel-size 1.5 --max-distance 8 --seed 3 -o a.npy --draw a.png".split(" "),
  );
  const { labels } = superpixels(await photo("chelsea.png"), {
    ratio: 0.7,
    kernelSize: 1.5,
    maxDistance: 8,
    seed: 3,
  });
  expect([npy("a.npy").shape, npy("a.npy").data.join()]).toEqual([[300, 451], labels.join()]);
  expect(await sharp(bytes("a.png")).metadata()).toMatchObject({ width: 902, height: 300 });
});
