import { join } from "node:path";
import { noiseImage } from "@vl/fixtures";
import { readAnnotations } from "@vl/node";
import sharp from "sharp";
import { expect, test } from "vitest";
import { encoder, folderOf } from "./files";

const png = await encoder(noiseImage(240, 180, 1))
  .png()
  .toBuffer();
const SIGN = { x: 24, y: 18, width: 48, height: 90 };
const object = (name, more = "") =>
  `<object><name>${name}</name>${more}<bndbox><xmin>25</xmin><ymin>19.0</ymin><xmax>72</xmax><ymax>108</ymax></bndbox></object>`;
const voc = (objects, width = 240, height = 180) =>
  `<annotation><filename>stale.jpg</filename><size><width>${width}</width><height>${height}</height></size>\n${objects}</annotation>`;
const coco = (...annotations) =>
  JSON.stringify({
    images: [{ id: 7, file_name: "é.png", width: 240, height: 180 }],
    categories: [
      { id: 1, name: "sign" },
      { id: 2, name: "car" },
    ],
    annotations: annotations.map((each) => ({
      image_id: 7,
      category_id: 1,
      bbox: Object.values(SIGN),
      ...each,
    })),
  });
const table = "File;X;Y;Width;Height;Label\r\nimages\\é.png;24;18,0;48;90;sign\r\n;;;;;\r\n";

async function read(files, path, label) {
  const cwd = folderOf({ "images/é.png": png, ...files });
  const examples = [];
  for await (const example of readAnnotations([join(cwd, path)], { label })) examples.push(example);
  const plain = (boxes) => boxes.map(({ x, y, width, height }) => [x, y, width, height].map(Math.round));
  return examples.map(({ boxes, ignore }) => [plain(boxes), plain(ignore)]);
}

test.each([
  [
    "VOC",
    "Annotations",
    1,
    {
      "Annotations/é.xml": voc(
        object("sign", "<part><bndbox/></part>") + object("car") + object("sign", "<difficult>1</difficult>"),
      ),
    },
  ],
  [
    "COCO",
    "annotations/instances_all.json",
    1,
    { "annotations/instances_all.json": `\ufeff${coco({}, { category_id: 2 }, { iscrowd: 1 })}` },
  ],
  [
    "YOLO",
    ".",
    0,
    {
      "labels/é.txt": "1 .2 .35 .2 .5\n0 .5 .5 .1 .1",
      "labels/classes.txt": "car\r\nsign",
      "train.txt": "images/é.png",
    },
  ],
  [
    "YOLO polygons",
    "labels",
    0,
    { "labels/é.txt": "3 .1 .1 .3 .1 .2 .6", "data.yaml": "names:\n  0: car\n  3: 'sign' # ours\nnc: 4" },
  ],
  ["CSV in UTF-16", "a.csv", 0, { "a.csv": Buffer.from(`\ufeffsep=;\r\n${table}`, "utf16le") }],
  ["CSV in a code page", "a.csv", 0, { "a.csv": Buffer.from(table, "latin1") }],
  [
    "CSV of corners",
    "a.csv",
    0,
    {
      "a.csv": "filename,width,height,class,xmin,ymin,xmax,ymax\nC:\\old\\é.png,240,180,Sign,24,18,72,108",
    },
  ],
])("annotations are read from %s", async (_, path, ignored, files) => {
  const box = Object.values(SIGN);
  expect(await read(files, path, "sign")).toEqual([[[box], Array(ignored).fill(box)]]);
});

test.each([5, 6, 7, 8])(
  "boxes drawn on the stored pixels follow EXIF orientation %d",
  async (orientation) => {
    const white = {
      input: { create: { width: 48, height: 90, channels: 3, background: "white" } },
      left: 24,
      top: 18,
    };
    const stored = sharp({ create: { width: 240, height: 180, channels: 3, background: "black" } }).composite(
      [white],
    );
    const jpeg = await stored.withMetadata({ orientation }).jpeg().toBuffer();
    const [[[[left, top, width, height]]]] = await read(
      { "b.jpg": jpeg, "b.xml": voc(object("sign")) },
      "b.xml",
    );
    const cut = await sharp(await sharp(jpeg).autoOrient().toBuffer())
      .extract({ left, top, width, height })
      .raw()
      .toBuffer();
    expect([width, height, cut.every((value) => value > 200)]).toEqual([90, 48, true]);
  },
);

test.each([
  ["a.csv", "file,x,y,width,height\nimages/é.png,,,,", "a.csv: there are no boxes"],
  [
    "a.csv",
    "file,x,y,width,height\nimages/é.png,500,0,9,9",
    "a.csv: row 2: the box of 9 × 9 at 500, 0 lies outside",
  ],
  ["a.csv", "file,x,y,width,height\nimages/é.png,NaN,0,9,9", 'a.csv: row 2: x is "NaN"'],
  ["a.csv", "file,x,y,width,height\n\ngone.png,0,0,9,9", "a.csv: row 3: the photo gone.png is missing"],
  ["a.csv", "file;x;y;width;height\né.png;1.200;0;9,5;9", "a.csv: row 2 has a point that may mark thousands"],
  ["a.json", coco({}).replace("[24", "[NaN"), 'a.json: annotations[0].bbox[0] is "NaN"'],
  ["é.txt", "0 .5 .5 .1 .1\n0 48 63 48 90", "é.txt: row 2: 48 looks like pixels"],
  ["a.json", coco({}, { category_id: 2 }), "2 classes (sign, car); choose one with `label`"],
  ["a.json", coco({ image_id: 8 }), "a.json: annotations[0] has the image_id 8"],
  ["é.xml", voc(object("sign"), 100, 100), "the boxes are for 100×100 pixels"],
  ["é.xml", voc("<object><name>a</name></object>"), "é.xml: row 2: the object's xmin is missing"],
  ["é.xml", `<!DOCTYPE annotation [<!ENTITY a "sign">]>${voc(object("&a;"))}`, "are not expanded"],
])("annotations in %s are refused, case %#", async (name, text, message) => {
  await expect(read({ [name]: text }, name)).rejects.toMatchObject({
    name: "VlError",
    message: expect.stringContaining(message),
  });
});

test("boxes follow maxSide, warnings are passed on, and the examples can be read twice", async () => {
  const folder = folderOf({ "é.png": png, "é.xml": voc(object("sign"), 480, 360) });
  const warnings = [];
  const examples = readAnnotations(folder, { maxSide: 120, onWarning: (message) => warnings.push(message) });
  const seen = [];
  for (let pass = 0; pass < 2; pass++) for await (const example of examples) seen.push(example);
  const wanted = {
    image: { width: 120, original: { width: 240 } },
    boxes: [{ x: 6, width: 12 }],
    name: join(folder, "é.png"),
  };
  expect(seen).toMatchObject([wanted, wanted]);
  expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/for 480×360 pixels.*scaled/)));
});
