import { photo, scratchFolder, tileImage } from "@vl/fixtures";
import { build, preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { encoder } from "../../cli/test/shell";
import { VIEWS } from "../src/catalogue";
import { fileOf, local, PHONE, root, site } from "./site";

const open = site();

async function largePhoto() {
  const tiles = encoder(tileImage(await photo("coffee.png"), 4032, 3024));
  return fileOf("phone.jpg", await tiles.withMetadata({ orientation: 6 }).jpeg().toBuffer());
}

test.each(VIEWS.filter(({ sliders }) => sliders.length > 1))(
  "$tab follows its slider, and its code draws the same picture",
  async ({ id, tab, sliders: [first] }) => {
    const { page, settled, press, picture, resolved, screenshot } = await open(`#${tab.toLowerCase()}`);
    await settled();
    await screenshot(id);
    await press("Coffee");
    expect(await settled()).toMatch(/^\d.* in [\d.]+ m?s, on 600 × 400 pixels$/);
    const before = await picture();
    const value = first.start(600) + 4 * first.step;
    await page.getByRole("slider", { name: first.label, exact: true }).fill(`${value}`);
    await settled();
    expect(await picture()).not.toBe(before);

    const code = await page.textContent("#code");
    expect(code).toContain(`${first.name}: ${value}`);
    const prelude = `import coffee from "/@fs${root}../../photos/coffee.png?import";
    const context = Object.assign(document.createElement("canvas"), { width: 600, height: 400 }).getContext("2d", { willReadFrequently: true });
    context.drawImage(await createImageBitmap(await (await fetch(coffee)).blob()), 0, 0);`;
    const content = `${prelude}\n${resolved(code)}\nwindow.reproduced = context.canvas.toDataURL();`;
    await page.addScriptTag({ type: "module", content });
    const reproduced = await (await page.waitForFunction("window.reproduced")).jsonValue();
    expect(reproduced === (await picture())).toBe(true);
  },
);

test("the install line names a view's packages and those that they need", async () => {
  const { page, settled, choose } = await open("#regions");
  await settled();
  expect(await page.textContent("#install")).toBe("npm install ../vl/tarballs/vl-{browser,core,mser}-*.tgz");
  await choose("Align");
  expect(await page.textContent("#install")).toBe("npm install ../vl/tarballs/for-browsers/*.tgz");
});

test("Keypoints offers the covariant detectors, with their own code and guide", async () => {
  const { page, settled, picture, screenshot } = await open("#keypoints");
  await settled();
  const bySift = await picture();
  await page.selectOption("#detector", "hessian");
  expect(await settled()).toMatch(/^\d{3} keypoints/);
  expect(await picture()).not.toBe(bySift);
  expect(await page.textContent("#code")).toMatch(/method: "hessian", affine: true.*covdetAsync/s);
  expect(await page.locator("#code .hljs-keyword").count()).toBeGreaterThan(3);
  const guide = await page.request.get(await page.evaluate(() => document.querySelector("#guide").href));
  expect(await guide.text()).toContain("# @vl/covdet");
  await screenshot("covdet");
});

test("Colours shows a swatch for each colour", async () => {
  const { page, settled } = await open("#colours");
  await settled();
  expect(await page.textContent("#swatches")).toMatch(/^(#[0-9a-f]{6}){6}$/);
});

test("on a phone, a pair of photos is stacked", async () => {
  const { page, settled } = await open("#search", PHONE);
  await settled();
  expect(await page.evaluate(() => document.querySelector("canvas").height)).toBeGreaterThan(700);
});

test("a dropped photo is used, and a file that is not one is named as text", async () => {
  const { page, settled, drop, pick, picture, screenshot } = await open("#edges");
  await settled();
  expect(await drop(fileOf("text.png"))).toMatch(/448 × 172/);
  const before = await picture();
  await pick("Open a photo…", fileOf("<b>notes.png", Buffer.from("hello")));
  expect(await page.textContent("#problem")).toMatch(/“<b>notes.png” is not an image/);
  expect(await picture()).toBe(before);
  await screenshot("problem");
});

test("a phone's photo is turned upright, outlives a change of view, and is not buried in keypoints", async () => {
  const { page, settled, choose } = await open("#edges");
  await settled();
  await page.setInputFiles("#file", await largePhoto());
  await choose("Keypoints");
  expect(await settled()).toMatch(/768 × 1024/);
  await page.selectOption("#size", "4096");
  expect(await settled()).toMatch(/^250 keypoints.*3024 × 4032/);
  const goldShare = await page.evaluate(() => {
    const { data } = document.querySelector("canvas").getContext("2d").getImageData(0, 0, 3024, 4032);
    const pixels = new Uint32Array(data.buffer);
    return pixels.filter((pixel) => pixel === 0xff00d7ff).length / pixels.length;
  });
  expect(goldShare).toBeGreaterThan(0.005);
  expect(goldShare).toBeLessThan(0.15);
});

test("long work says how far it is, and ends with Stop or with a change of view", async () => {
  const { page, settled, choose, press, pick, screenshot } = await open("#colours");
  await settled();
  await pick("Open a photo…", await largePhoto());
  await page.selectOption("#size", "4096");
  await expect.poll(() => page.textContent("#doing")).toMatch(/^Colours: \d+ %$/);
  const [first] = page.workers();
  expect(await page.textContent("#status")).toBe("Working…");
  await screenshot("busy");
  await press("Stop");
  expect(await settled()).toBe("Stopped.");
  await expect.poll(() => page.workers()).not.toContain(first);

  await press("Run again");
  await expect.poll(() => page.textContent("#doing")).toMatch(/^Colours/);
  await expect.poll(() => page.workers().length).toBeGreaterThan(0);
  const [second] = page.workers();
  await choose("Edges");
  expect(await settled()).toMatch(/cells/);
  await expect.poll(() => page.workers()).not.toContain(second);
  expect(await page.isVisible("#busy")).toBe(false);
});

test("the picture zooms about the pointer, is dragged, and comes back whole", async () => {
  const { page, settled, press } = await open("#keypoints");
  await settled();
  const bounds = () => page.locator("#picture").boundingBox();
  const whole = await bounds();
  await press("Zoom in");
  expect((await bounds()).width).toBeCloseTo(2 * whole.width);
  await page.mouse.move(whole.x + 20, whole.y + 20);
  await page.mouse.down();
  await page.mouse.move(whole.x + 700, whole.y + 400);
  await page.mouse.up();
  expect(await bounds()).toMatchObject({ x: whole.x, y: whole.y });
  await press("2×");
  expect(await bounds()).toEqual(whole);

  await page.mouse.move(whole.x + 100, whole.y + 100);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await expect.poll(() => page.textContent("#zoom-fit")).toBe("1.4×");
  expect((await bounds()).x).toBeCloseTo(whole.x + 100 - 100 * Math.SQRT2, 0);
});

test("it works by keyboard alone", async () => {
  const { page, settled } = await open("#keypoints");
  await settled();
  for (const key of ["Tab", "ArrowRight", ...Array(7).fill("Tab"), "End"]) await page.keyboard.press(key);
  expect(await settled()).toMatch(/^4 × 4 cells/);
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  expect(await settled()).toMatch(/800 × 640/);
});

test("on a phone, the picture and Open stay on the screen in every view, and nothing scrolls sideways", async () => {
  const { page, settled, choose, screenshot } = await open("", PHONE);
  const { width, height } = PHONE.viewport;
  for (const { id, tab } of VIEWS) {
    await choose(tab);
    await settled();
    for (const top of [1e4, 0]) {
      await page.evaluate((top) => scrollTo(0, top), top);
      for (const selector of ["#open", "#frame"]) {
        const box = await page.locator(selector).boundingBox();
        expect(box.y).toBeGreaterThanOrEqual(0);
        expect(box.y + box.height).toBeLessThan(height);
      }
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await screenshot(`phone-${id}`);
  }
});

test("the camera gives one frame after another, and keeps its last when stopped", async () => {
  const { page, settled, press, picture } = await open("#edges");
  await settled();
  await press("Use the camera");
  const frames = new Set();
  await expect.poll(async () => frames.add(await picture()).size).toBeGreaterThan(4);
  await press("Freeze the frame");
  await expect.poll(() => page.textContent("#camera")).toBe("Use the camera");
  expect(await settled()).toMatch(/640 × 480/);
});

test("the built page works too", async () => {
  const settings = { root, logLevel: "error", build: { outDir: scratchFolder() } };
  await build(settings);
  const built = await preview({ ...settings, preview: local });
  onTestFinished(() => built.close());
  const { settled } = await open(built.resolvedUrls.local[0]);
  expect(await settled()).toMatch(/^Aligned/);
});
