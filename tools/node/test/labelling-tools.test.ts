// Files and folders as labelling tools export them.
import { join } from "node:path";
import { noiseImage } from "@vl/fixtures";
import { readAnnotations } from "@vl/node";
import { expect, test } from "vitest";
import { encoder, folderOf } from "./files";

const png = await encoder(noiseImage(240, 180, 1))
  .png()
  .toBuffer();
const SIGN = [24, 18, 48, 90];
const YOLO = "0 .2 .35 .2 .5";
const voc = (corners = [25, 19, 72, 108]) =>
  `<annotation><object><name>sign</name><bndbox>${["xmin", "ymin", "xmax", "ymax"].map((name, at) => `<${name}>${corners[at]}</${name}>`).join("")}</bndbox></object></annotation>`;
const labelMe = (shape) =>
  JSON.stringify({
    imagePath: "..\\old\\a.png",
    shapes: [
      { label: "sign", ...shape },
      {
        label: "car",
        points: [
          [0, 0],
          [9, 0],
          [9, 9],
        ],
      },
    ],
  });
const REGION = { x: 10, y: 10, width: 20, height: 50, rotation: 0 };
const SIZE = { original_width: 240, original_height: 180 };
const task = (...result) =>
  JSON.stringify([
    {
      id: 1,
      data: { image: "/data/upload/3/0a1b2c3d-a.png" },
      annotations: [
        { result: result.map((value) => ({ id: "r", ...SIZE, value })) },
        { was_cancelled: true, result: [] },
      ],
    },
    { id: 2, data: { image: "gone.png" }, annotations: [] },
  ]);
const cvat = (shape) =>
  `<annotations><meta/><image name="a.png" subset="default" width="240" height="180">${shape}<tag label="day"/></image></annotations>`;

/** The boxes of each photo by its name, and the warnings. */
async function read(files, paths, options = {}) {
  const folder = folderOf(files);
  const warnings = [];
  const boxes = {};
  const onWarning = (message) => warnings.push(message.replaceAll(`${folder}/`, ""));
  for await (const example of readAnnotations(
    [paths].flat().map((path) => join(folder, path)),
    { ...options, onWarning },
  ))
    boxes[example.name.slice(folder.length + 1)] = example.boxes.map(({ x, y, width, height }) =>
      [x, y, width, height].map(Math.round),
    );
  return { boxes, warnings: warnings.join("\n") };
}

test.each([
  [
    "LabelMe, dragged backwards",
    "a.json",
    labelMe({
      shape_type: "rectangle",
      points: [
        [72, 108],
        [24, 18],
      ],
    }),
  ],
  [
    "LabelMe's polygons",
    "a.json",
    labelMe({
      points: [
        [24, 50],
        [72, 18],
        [30, 108],
      ],
    }),
  ],
  [
    "dlib",
    "set.xml",
    "<?xml-stylesheet href='a.xsl'?><dataset><images><image file='a.png'><box top='18' left='24' width='48' height='90'><label>sign</label></box><box top='1' left='2' width='9' height='9' ignore='1'><label>sign</label></box></image></images></dataset>",
  ],
  ["CVAT", "annotations.xml", cvat('<box label="sign" xtl="24.00" ytl="18.00" xbr="72.00" ybr="108.00"/>')],
  [
    "CVAT, turned",
    "annotations.xml",
    cvat('<box label="sign" xtl="3" ytl="39" xbr="93" ybr="87" rotation="90"/>'),
  ],
  ["CVAT's ellipses", "annotations.xml", cvat('<ellipse label="sign" cx="48" cy="63" rx="24" ry="45"/>')],
  ["Label Studio", "project.json", task({ ...REGION, rectanglelabels: ["sign"] })],
  ["Label Studio, with labels apart", "project.json", task(REGION, { ...REGION, labels: ["sign"] })],
  [
    "Label Studio, turned",
    "project.json",
    task({ x: 30, y: 10, width: 37.5, height: 80 / 3, rotation: 90, rectanglelabels: ["sign"] }),
  ],
  [
    "Label Studio's JSON-MIN",
    "project.json",
    JSON.stringify([
      {
        image: "/data/local-files/?d=set%2Fa.png",
        label: [{ ...REGION, ...SIZE, rectanglelabels: ["sign"] }],
      },
    ]),
  ],
  ["CSV without a heading", "a.csv", "a.png,24,18,72,108,sign\na.png,0,0,9,9,car"],
  ["CSV without a heading, of sizes", "a.csv", "a.png;sign;24;18;48;90\na.png;car;100;100;9;9"],
  ["Excel's CSV without a heading", "a.csv", "sep=;\r\na.png;24;18;72;108;SIGN"],
  ["TensorFlow's CSV without a heading", "a.csv", "a.png,240,180,sign,24,18,72,108"],
  ["makesense's CSV without a heading", "a.csv", "sign,24,18,48,90,a.png,240,180"],
  [
    "CSV with image_id and class_name",
    "a.csv",
    "image_id,class_id,class_name,x_min,y_min,x_max,y_max\na,7,sign,24,18,72,108\na,8,car,0,0,9,9",
  ],
  [
    "CSV with a box in one cell",
    "a.csv",
    'image_id,width,height,bbox,species\na,240,180,"[24.0, 18.0, 48.0, 90.0]",sign',
  ],
  [
    "CSV with classes in an unknown column",
    "a.csv",
    "file,x,y,w,h,what\na.png,24,18,48,90,sign\na.png,0,0,9,9,car",
  ],
])("reads %s", async (_, name, text) => {
  for (const path of [name, "."])
    expect((await read({ "a.png": png, [name]: text }, path, { label: "sign" })).boxes).toEqual({
      "a.png": [SIGN],
    });
});

test.each([
  ["a.json", '{"_via_settings": {}}', /VGG Image Annotator.*COCO/],
  [
    "a.json",
    '[{"image": "a.png", "annotations": [{"label": "a", "coordinates": {"x": 1}}]}]',
    /Create ML.*COCO/,
  ],
  ["a.xml", "<annotations><track/></annotations>", /CVAT for video.*CVAT for images/],
  [
    "a.txt",
    "Car 0.00 0 -1.58 587.01 173.33 614.12 200.12 1.65 1.67 3.64 -0.65 1.71 46.70 -1.59",
    /KITTI.*Pascal VOC/,
  ],
  ["a.tfrecord", "\0", /TFRecord.*COCO/],
  [
    "a.csv",
    "filename,part_type,xmin,ymin,xmax,ymax\na.png,eye,1,1,9,9\na.png,cheek,1,1,9,9",
    /2 classes \(eye, cheek\)/,
  ],
  ["a.csv", "file,x,y,width,height\na.png,.1,.1,.2,.5", /not in fractions/],
])("refuses %s and says why, case %#", async (name, text, message) => {
  for (const path of [name, "."])
    await expect(read({ "a.png": png, [name]: text }, path)).rejects.toThrow(message);
});

test("a column that may hold classes is not merged in silence", async () => {
  const files = {
    "a.png": png,
    "a.csv": "file,x,y,w,h,what,score\na.png,24,18,48,90,sign,1\na.png,0,0,9,9,car,2",
  };
  expect((await read(files, "a.csv")).warnings).toMatch(
    /^a.csv: the column what may hold classes \(sign, car\)[^\n]*$/,
  );
});

const DATASET = {
  "images/train/a.png": png,
  "images/train/empty.png": png,
  "images/val/b.png": png,
  "labels/train/a.txt": `${YOLO}\n1 .5 .5 .1 .1`,
  "labels/val/b.txt": YOLO,
  "val.txt": "./images/val/b.png\r\n",
};

test.each([
  "train: images/train\nval: images/val\nnames: [sign, car]",
  "path: ../datasets/gone # moved\ntrain:\n  - ../images/train\nval: val.txt\nnames:\n  0: sign\n  1: no",
  "train: C:\\Users\\me\\set\\images\\train\r\nvalid: /content/set/images/val\r\nnames: ['sign',\r\n  'car']",
])("a YOLO dataset's YAML file gives each split, case %#", async (yaml) => {
  const files = { ...DATASET, "signs.yml": yaml };
  for (const path of ["signs.yml", "."]) {
    const train = await read(files, path, { label: "sign" });
    expect(train.boxes).toEqual({ "images/train/a.png": [SIGN], "images/train/empty.png": [] });
    expect((await read(files, path, { label: "sign", split: "val" })).boxes).toEqual({
      "images/val/b.png": [SIGN],
    });
  }
});

test.each([
  ["labels.txt", { "labels.txt": "sign\ncar", "a.txt": YOLO }],
  [
    "keypoints by kpt_shape",
    { "pose.yaml": "names: [sign]\nkpt_shape: [2, 2]", "a.txt": `${YOLO} .1 .1 .9 .9` },
  ],
  ["keypoints by their visibility", { "classes.txt": "sign", "a.txt": `${YOLO} .1 .1 2 0 0 0` }],
])("YOLO labels are read with %s", async (_, files) => {
  expect(await read({ "a.png": png, ...files }, ".", { label: "sign" })).toEqual({
    boxes: { "a.png": [SIGN] },
    warnings: "",
  });
});

test("rows that may be polygons or poses get a warning", async () => {
  expect((await read({ "a.png": png, "a.txt": `${YOLO} .1 .1 .9 .9` }, ".")).warnings).toMatch(
    /polygon of 4 points.*kpt_shape/,
  );
});

test("a folder may mix formats, and its photos without a file are background", async () => {
  const photos = Object.fromEntries([..."abcde"].map((name) => [`${name}.png`, png]));
  const table = "file,x,y,width,height,label\na.png,1,1,9,9,sign\nd.png,24,18,48,90,sign";
  const files = {
    ...photos,
    "a.xml": voc(),
    "b.txt": YOLO,
    "classes.txt": "sign",
    "c.json": labelMe({
      points: [
        [24, 18],
        [72, 108],
      ],
    }),
    "all.csv": table,
  };
  const { boxes, warnings } = await read(files, ".", { label: "sign" });
  expect(boxes).toEqual({ "a.png": [SIGN], "b.png": [SIGN], "c.png": [SIGN], "d.png": [SIGN], "e.png": [] });
  expect(warnings).toMatch(
    /a.xml is used and not all.csv\n.*1 photo without a label file as background, such as e.png/,
  );
});

test("photos that may have boxes elsewhere are not used, with a note, and a folder of photos is background", async () => {
  const files = {
    "set/a.png": png,
    "set/b.png": png,
    "set/a.xml": voc(),
    "set/b.json": '{"_via_": 1}',
    "walls/c.png": png,
  };
  const { boxes, warnings } = await read(files, ["set", "walls"]);
  expect(boxes).toEqual({ "set/a.png": [SIGN], "walls/c.png": [] });
  expect(warnings).toMatch(/passed over 1 file.*VGG.*\ndid not use 1 photo .* set\/b.png/);
});

test.each([
  ["b.xml", voc([21, 21, 21, 21])],
  ["b.xml", voc([21, 21, 21, 60])],
  ["b.txt", "0 .5 .5 0 0\n0 .5 .5 .001 .001"],
  ["b.csv", "file,x,y,width,height\nb.png,50,50,0,7\nb.png,50,50,1,1"],
  [
    "b.json",
    JSON.stringify({
      images: [{ id: 1, file_name: "b.png" }],
      annotations: [{ image_id: 1, bbox: [9, 9, 1.03, 0] }],
    }),
  ],
])("an empty box in %s is left out with a warning, case %#", async (name, text) => {
  const { boxes, warnings } = await read({ "a.png": png, "b.png": png, "a.txt": YOLO, [name]: text }, ".");
  expect([boxes, warnings]).toEqual([{ "a.png": [SIGN], "b.png": [] }, expect.stringContaining("empty box")]);
});

test("a photo that EXIF turns upside down gets a warning", async () => {
  const jpeg = await encoder(noiseImage(240, 180, 1))
    .withMetadata({ orientation: 3 })
    .jpeg()
    .toBuffer();
  expect(await read({ "a.jpg": jpeg, "a.txt": YOLO }, ".")).toEqual({
    boxes: { "a.jpg": [SIGN] },
    warnings: expect.stringContaining("180°"),
  });
});

test("a long COCO file is streamed, with its categories last and Python's NaN", async () => {
  const outline = `"segmentation": [[${Array(900).fill(123.45)}], [1, 2]]`;
  const entry = (category) =>
    `{${outline}, "area": NaN, "image_id": 1, "category_id": ${category}, "bbox": [${SIGN}]}`;
  const annotations = [...Array(2800).fill(entry(2)), entry(1)];
  const categories = JSON.stringify([
    { id: 1, name: "sign" },
    { id: 2, name: "car" },
  ]);
  const text = `{"images": [{"id": 1, "file_name": "é.png"}], "annotations": [${annotations}], "categories": ${categories}}`;
  expect(text.length).toBeGreaterThan(2 ** 24);
  expect((await read({ "é.png": png, "a.json": text }, "a.json", { label: "sign" })).boxes).toEqual({
    "é.png": [SIGN],
  });
});
