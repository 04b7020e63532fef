import sharp from "sharp";
import { expect, test } from "vitest";
import { pattern } from "../../jobs/test/classify-scenes";
import { encoder, shell } from "./shell";

const ODD = '=<b>"x"&';
const png = (kind, seed) => encoder(pattern(kind, seed)).png().toBuffer();
const photos = Object.fromEntries(
  await Promise.all(
    [0, 1, 2].flatMap((seed) => [
      png("down", seed).then((bytes) => [`set/train/down/${seed}.png`, bytes]),
      png("rings", seed).then((bytes) => [`set/train/${ODD}/${seed}.png`, bytes]),
    ]),
  ),
);

test("trains past a bad photo, evaluates, predicts, and keeps labels as text", {
  tags: ["slow"],
}, async () => {
  const { vl, json, text, bytes } = shell({
    ...photos,
    "set/train/down/bad.png": "no",
    "set/test/down/a.png": await png("down", 9),
    "set/test/down/b.png": await png("rings", 9),
    "new.csv": "set/test/down/a.png,unseen\n",
  });
  expect(vl("classify", "train", "set", "-o", "m.vlm")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("6 photos in 2 classes: cross-validated accuracy 100.0 %"),
    stderr: expect.stringMatching(/only train\/ is used.*bad.png/s),
  });
  const [evaluation] = json("classify", "evaluate", "m.vlm", "set", "--draw", "c.png", "--html", "m.html");
  expect(evaluation).toMatchObject({
    accuracy: 0.5,
    labels: [ODD, "down"],
    confusion: { data: [0, 0, 1, 1] },
  });
  expect((await sharp(bytes("c.png")).metadata()).width).toBeGreaterThan(100);
  expect(text("m.html")).toMatch(/b\.png<br>Taken for =&#60;b&#62;&#34;x&#34;&#38;/);
  const predicted = json("classify", "predict", "m.vlm", "set/test", "-o", "p.csv");
  expect(predicted.map(({ file, labels }) => [file, labels[0].label])).toEqual([
    ["set/test/down/a.png", "down"],
    ["set/test/down/b.png", ODD],
  ]);
  expect(text("p.csv")).toContain(`b.png,"'=<b>""x""&",`);
  expect(vl("classify", "evaluate", "m.vlm", "new.csv").stderr).toContain(
    '"unseen", which the classifier was not trained on',
  );
  expect(vl("classify", "train", "set/test", "-o", "one.vlm").stderr).toContain("at least two classes");
});

test("vl kmeans clusters fractions from several files, and names what it cannot", () => {
  const { vl, json, text } = shell({
    "a.csv": "0.5,0\n1.5,0\n",
    "b.csv": "10,-4\n",
    "nan.csv": "1,2\nnan,3\n",
  });
  const [{ model, assignments }] = json("kmeans", "train", "a.csv", "b.csv", "-k", "2", "-o", "m.vlm");
  expect(model.centers.data.slice(2 * assignments[0], 2 * assignments[0] + 2)).toEqual([1, 0]);
  vl("kmeans", "assign", "m.vlm", "b.csv", "-o", "out.csv");
  expect(text("out.csv").trim()).toBe(`${assignments[2]}`);
  expect(vl("kmeans", "train", "a.csv", "-k", "3").stderr).toContain("more than the 2 vectors");
  expect(vl("kmeans", "train", "nan.csv", "-k", "1").stderr).toMatch(/nan.csv: .*row 2/);
});
