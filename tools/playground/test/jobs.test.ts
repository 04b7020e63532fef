import { readFileSync } from "node:fs";
import { photo } from "@vl/fixtures";
import { decodeHogDetector, encodeHogDetector, hogDetect } from "@vl/hog";
import {
  classifyImage,
  decodeClassifier,
  decodeCollection,
  encodeClassifier,
  encodeCollection,
  photoCollection,
  searchPhotos,
  trainClassifier,
  trainDetector,
} from "@vl/jobs";
import ts from "typescript";
import { expect, test } from "vitest";
import { encoder } from "../../cli/test/shell";
import { fileOf, site } from "./site";

const open = site();

async function turned(name, degrees) {
  return fileOf(
    `turned-${name}`,
    await encoder(await photo(name))
      .rotate(degrees)
      .png()
      .toBuffer(),
  );
}

async function waitForFrames({ page }, wanted) {
  const seen = new Set();
  const watch = async () => {
    const status = await page.textContent("#status");
    return (wanted.test(status) ? seen.add(status) : seen).size;
  };
  await expect.poll(watch).toBeGreaterThan(1);
}

test("Align shows a real pair aligned, and never pairs a new photo with the old second one", async () => {
  const view = await open("#align");
  const { page, settled, pick, press, picture, screenshot } = view;
  expect(await settled()).toMatch(/^Aligned in .* \d{3} inliers, an RMS error of \d\.\d+ pixels/);
  expect(await page.getAttribute("#picture", "width")).toBe("800");
  await screenshot("align");
  await press("Show the matches");
  await screenshot("matches");
  await press("Show the alignment");

  expect(await pick("Open a photo…", fileOf("coffee.png"), await turned("coffee.png", 25))).toMatch(/agree/);
  expect(await page.textContent("#note")).toMatch(/^The second photo is turned-coffee.png./);
  const middleAt = async (share) => {
    await page.fill("#wipe", share);
    return page.evaluate(() => [
      ...document.querySelector("canvas").getContext("2d").getImageData(250, 150, 100, 100).data,
    ]);
  };
  const [first, second] = [await middleAt("100"), await middleAt("0")];
  const difference = first.reduce((sum, value, at) => sum + Math.abs(value - second[at]), 0) / first.length;
  expect(difference).toBeGreaterThan(0);
  expect(difference).toBeLessThan(3);

  const overlay = await picture();
  expect(await pick("Open the second photo…", fileOf("text.png"))).toMatch(/^No alignment/);
  expect(await page.isDisabled("#wipe")).toBe(true);
  expect(await picture()).not.toBe(overlay);

  expect(await pick("Open a photo…", fileOf("camera.png"))).toMatch(/^Now open a second photo/);

  await press("Cat");
  expect(await settled()).toMatch(/agree/);
  expect(await page.textContent("#note")).toMatch(/is a warp of the first/);
  await press("Use the camera");
  await expect.poll(() => page.textContent("#note")).toMatch(/earlier frame/);
  await waitForFrames(view, /agree|^No alignment/);
});

test("Search makes a collection of dropped photos, and is queried by photo and by camera", async () => {
  const view = await open("#search");
  const { page, settled, drop, pick, press, download, screenshot } = view;
  expect(await settled()).toMatch(/^Found Box with \d+ inliers, among 10 photos/);
  await screenshot("search");

  const cat = { ...fileOf("chelsea.png"), name: "<i>cat.png" };
  const namesake = { ...fileOf("astronaut.png"), name: cat.name };
  await drop(cat, fileOf("notes.txt", Buffer.from("hello")), namesake, fileOf("camera.png"));
  expect(await page.textContent("#problem")).toMatch(/“notes.txt” is not an image/);
  expect(await page.textContent("#note")).toMatch(/is a warp/);
  expect(await pick("Open a photo…", await turned("chelsea.png", 30))).toMatch(
    /^Found <i>cat.png with .* among 3 photos/,
  );
  expect(await page.textContent("#note")).toBe("");

  const saved = decodeCollection(await download("Download the collection"));
  expect(searchPhotos(saved, await photo("astronaut.png"))[0]).toMatchObject({
    id: "<i>cat.png (2)",
    verified: true,
  });

  await press("Remove <i>cat.png");
  expect(await settled()).toMatch(/^No match among 2 photos/);
  await drop(...Array(299).fill(fileOf("empty.png", Buffer.of())));
  expect(await page.textContent("#problem")).toMatch(/up to 300 photos/);
  await press("Use the camera");
  await waitForFrames(view, /^No match/);
});

test("Detect trains on drawn boxes, runs on other photos and on video, and gives its model", async () => {
  const view = await open("#detect");
  const { page, settled, press, pick, download, screenshot } = view;
  expect(await settled()).toMatch(/^18 detections/);
  await screenshot("detect");
  expect(await pick("Open a photo…", fileOf("coffee.png"))).toMatch(/^Drag a box around/);

  await press("Astronaut");
  await settled();
  await press("Zoom in");
  const bounds = await page.locator("#picture").boundingBox();
  const onScreen = (x, y) => [
    bounds.x + bounds.width / 2 + ((x - 256) * bounds.height) / 512,
    bounds.y + (y * bounds.height) / 512,
  ];
  const drag = async (left, top, right, bottom) => {
    await page.mouse.move(...onScreen(left, top));
    await page.mouse.down();
    await page.mouse.move(...onScreen(right, bottom));
    await page.mouse.up();
    return settled();
  };
  expect(await drag(200, 150, 260, 220)).toMatch(/^1 box so far/);
  expect(await page.isDisabled("text=Download the model")).toBe(true);
  // The badge on her shoulder, drawn from its far corner; and then a tap on the first box.
  expect(await drag(335, 378, 272, 332)).toMatch(/^2 boxes/);
  expect(await drag(230, 180, 230, 180)).toMatch(/^1 box /);
  await press("Train");
  expect(await settled()).toMatch(/^1 detection /);

  const [best] = hogDetect(
    await photo("astronaut.png"),
    decodeHogDetector(await download("Download the model")),
  );
  expect(Math.hypot(best.x + best.width / 2 - 303, best.y + best.height / 2 - 355)).toBeLessThan(8);

  const larger = await encoder(await photo("astronaut.png"))
    .resize(700)
    .png()
    .toBuffer();
  expect(await pick("Open a photo…", fileOf("larger.png", larger))).toMatch(/^1 detection .* 700 × 700/);
  await press("Use the camera");
  await waitForFrames(view, /detections? .* 640 × 480/);
});

test("Classify trains on files and camera frames, labels live video, and gives its model", async () => {
  const view = await open("#classify");
  const { page, settled, press, pick, download, screenshot } = view;
  expect(await settled()).toMatch(/^gravel \(\d+ %\)/);
  await screenshot("classify");

  await page.getByLabel("Name of Label 1").fill("<i>cat");
  const cats = [fileOf("chelsea.png"), await turned("chelsea.png", 10), await turned("chelsea.png", -10)];
  expect(await pick("Add files…", ...cats)).toMatch(/^3 examples so far. Give two or more labels/);
  expect(await page.isDisabled("button.main >> text=Train")).toBe(true);
  await press("Use the camera");
  await expect.poll(() => page.getAttribute("#picture", "width")).toBe("640");
  for (const count of [4, 5, 6]) {
    await page.getByRole("button", { name: "Add this picture" }).nth(1).click();
    await expect.poll(() => page.textContent("#status")).toMatch(`${count} examples so far`);
  }
  await press("Train");
  await waitForFrames(view, /^Label 2 \(\d+ %\)/);
  await screenshot("classify-live");

  const saved = decodeClassifier(await download("Download the model"));
  expect(classifyImage(saved, await photo("chelsea.png"))[0].label).toBe("<i>cat");
  expect(await page.textContent("#predictions")).toContain("<i>cat");
});

test("the code shown for each job runs", async () => {
  const { page, settled, choose, resolved } = await open("#align");
  await settled();
  const given = `const thumbnail = document.querySelector("#samples canvas").getContext("2d").getImageData(0, 0, 128, 128);
    const [first, second, image] = [thumbnail, thumbnail, thumbnail];
    const photos = [{ id: "thumbnail", image }];
    const boxes = [{ x: 20, y: 10, width: 64, height: 64 }];
    const examples = ["a", "a", "b", "b"].map((label) => ({ image, label, boxes }));`;
  const results = {
    Align: "aligned.width === 128",
    Search: "found[0].id === 'thumbnail'",
    Detect: "detections.length > 0",
    Classify: "predictions.length === 2",
  };
  for (const [tab, isRight] of Object.entries(results)) {
    await choose(tab);
    const content = `${given}\n${resolved(await page.textContent("#code"))}\nwindow.ran${tab} = [${isRight}];`;
    await page.addScriptTag({ type: "module", content });
    expect(await (await page.waitForFunction(`window.ran${tab}`)).jsonValue()).toEqual([true]);
  }
});

/** Opens the page that a guide shows, at an address of the server that holds no page of its own. */
async function openGuide(name, model) {
  const guide = readFileSync(new URL(`../../../docs/guides/${name}.md`, import.meta.url), "utf8");
  const { page, resolved } = await open("src/dom.ts");
  await page.route("**/*.vlm", (route) => route.fulfill({ body: Buffer.from(model) }));
  const [, html, source] = /^```html\n(.*?)^```\s+```ts\n(.*?)^```/ms.exec(guide);
  const script = resolved(ts.transpile(source, { target: ts.ScriptTarget.ES2022 }));
  await page.route("**/main.ts", (route) => route.fulfill({ contentType: "text/javascript", body: script }));
  await page.setContent(html);
  return page;
}

test("the page in the guide to aligning works", async () => {
  const page = await openGuide("align");
  await page.waitForFunction(() => document.querySelector("input").onchange);
  await page.setInputFiles("input", [fileOf("coffee.png"), await turned("coffee.png", 25)]);
  await expect.poll(() => page.textContent("output")).toMatch(/^\d{3} matches$/);
  expect(await page.getAttribute("canvas", "width")).toBe("600");
});

test("the page in the guide to segmenting works", async () => {
  const page = await openGuide("segment");
  await expect.poll(() => page.textContent("output")).toMatch(/^\d+ segments$/);
});

test("the page in the guide to searching works", async () => {
  const collection = photoCollection([{ id: "cup", image: await photo("coffee.png") }]);
  const page = await openGuide("search", encodeCollection(collection));
  await page.waitForFunction(() => document.querySelector("input").onchange);
  await page.setInputFiles("input", [await turned("coffee.png", 25)]);
  await expect.poll(() => page.textContent("output")).toBe("cup");
});

test("the page in the guide to detecting works", async () => {
  const { detector } = trainDetector([
    { image: await photo("chelsea.png"), boxes: [{ x: 124, y: 74, width: 92, height: 84 }] },
  ]);
  const page = await openGuide("detect", encodeHogDetector(detector));
  await expect.poll(() => page.textContent("output")).toMatch(/^\d+ found$/);
});

test("the page in the guide to classifying works", async () => {
  const names = ["coffee.png", "coffee.png", "text.png", "text.png"];
  const examples = await Promise.all(names.map(async (label) => ({ label, image: await photo(label) })));
  const page = await openGuide("classify", encodeClassifier(trainClassifier(examples).classifier));
  await expect.poll(() => page.textContent("output")).toMatch(/^\w+\.png: \d+ %$/);
});
