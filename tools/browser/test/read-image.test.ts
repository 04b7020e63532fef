import { resize } from "@vl/core/image";
import { drawImage, maxDifference, noiseImage, photo } from "@vl/fixtures";
import { expect, test } from "vitest";
import { encoder, samples } from "../../node/test/files";
import { pageWith } from "./page";

const cat = resize(await photo("chelsea.png"), { width: 90 });
const corner = drawImage(80, 40, (x, y) => (x < 16 && y < 16 ? 0 : 255));
const noise = noiseImage(2400, 1600, 1);
const inPage = pageWith({
  "cat.png": await encoder(cat).png().toBuffer(),
  "turned.jpg": await encoder(corner).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
  "clear.png": await encoder(drawImage(4, 4, () => 0, 4))
    .png()
    .toBuffer(),
  "noise.png": await encoder(noise).png({ compressionLevel: 0 }).toBuffer(),
  "notes.txt": "hello",
  "worker.js": 'importScripts("/vl.js"); vl.readImage("/cat.png", { maxSide: 30 }).then(postMessage);',
  ...samples("square.heic"),
});

test("every kind of source gives the file's pixels", async () => {
  const images = await inPage(async () => {
    const blob = await (await fetch("/cat.png")).blob();
    const bitmap = await createImageBitmap(blob);
    const canvas = document.createElement("canvas");
    const context = vl.drawImage(canvas, await vl.readImage(blob));
    const img = Object.assign(new Image(5, 5), { src: "/cat.png" });
    const url = new URL("/cat.png", location.href);
    const sources = [
      blob,
      new File([blob], "a"),
      "/cat.png",
      url,
      img,
      bitmap,
      bitmap,
      canvas,
      context.getImageData(0, 0, 90, 60),
    ];
    const read = [];
    for (const source of sources) read.push(await vl.readImage(source));
    return read.map((image) => ({ ...image, data: [...image.data] }));
  });
  for (const { data, ...shape } of images) {
    expect(shape).toEqual({ width: 90, height: 60, channels: 4, original: { width: 90, height: 60 } });
    expect(
      maxDifference(
        data.filter((_, at) => at % 4 < 3),
        cat.data,
      ),
    ).toBe(0);
  }
});

test("a photo stands upright at any size, and transparency lies on white", async () => {
  const [whole, small, clear] = await inPage(async () => {
    const read = async (url, options) => {
      const { data, width, height, original } = await vl.readImage(url, options);
      return { width, height, original, topLeft: [...data.slice(0, 4)], topRight: data[4 * (width - 1)] };
    };
    return [await read("/turned.jpg"), await read("/turned.jpg", { maxSide: 20 }), await read("/clear.png")];
  });
  const upright = { original: { width: 40, height: 80 }, topLeft: [255, 255, 255, 255], topRight: 0 };
  expect([whole, small]).toEqual([
    { ...upright, width: 40, height: 80 },
    { ...upright, width: 10, height: 20 },
  ]);
  expect(clear.topLeft).toEqual([255, 255, 255, 255]);
});

test("shrinking averages areas, with no seams between its bands", async () => {
  const reds = await inPage(async () => [
    ...(await vl.readImage("/noise.png", { maxSide: 300 })).data.filter((_, at) => at % 4 === 0),
  ]);
  expect(maxDifference(reds, resize(noise, { maxSide: 300 }).data)).toBeLessThanOrEqual(3);
});

test("it reads a video's frame, and works in a worker", async () => {
  const sizes = await inPage(async () => {
    const video = Object.assign(document.createElement("video"), { muted: true });
    video.srcObject = await navigator.mediaDevices.getUserMedia({ video: true });
    await video.play();
    const fromWorker = await new Promise((resolve) => {
      new Worker("/worker.js").onmessage = ({ data }) => resolve(data);
    });
    return [await vl.readImage(video, { maxSide: 320 }), fromWorker].map(({ width, original }) => [
      width,
      original.width,
    ]);
  });
  expect(sizes).toEqual([
    [320, 640],
    [30, 90],
  ]);
});

test("what cannot be read is named", async () => {
  const messages = await inPage(async () => {
    const heic = new File([await (await fetch("/square.heic")).blob()], "IMG_1.HEIC");
    const broken = Object.assign(new Image(), { src: "/notes.txt" });
    const stopper = new AbortController();
    const calls = [heic, "/notes.txt", "/gone.png", document.createElement("video"), broken, undefined].map(
      (source) => vl.readImage(source),
    );
    calls.push(
      vl.readImage("/cat.png", { maxside: 9 }),
      vl.readImage("/cat.png", { signal: stopper.signal }),
    );
    stopper.abort(new Error("enough"));
    return Promise.all(calls.map((call) => call.catch(({ code, message }) => `${code} ${message}`)));
  });
  const wanted = [
    /^INVALID_FILE “IMG_1.HEIC” is HEIC, which this browser cannot decode/,
    /^INVALID_FILE The file is not an image/,
    /^INVALID_FILE Cannot fetch \/gone.png: 404/,
    /^INVALID_INPUT .*Await play/,
    /^INVALID_FILE source cannot be read/,
    /^INVALID_INPUT source must be a Blob/,
    /^INVALID_OPTION .*"maxSide"/,
    /^undefined enough$/,
  ];
  expect(messages).toEqual(wanted.map((pattern) => expect.stringMatching(pattern)));
});
