import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { photo, photoPath, scratchFolder, tileImage } from "@vl/fixtures";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { encoder } from "../../cli/test/shell";
import { launchBrowser } from "../../fixtures/src/browser";
import { VIEWS } from "../src/catalogue";

const root = fileURLToPath(new URL("..", import.meta.url));
const local = { host: "127.0.0.1", port: 0 };
let browser;
let server;
let page;

const settled = async () => {
  await page.waitForSelector('#stage[aria-busy="false"]');
  return page.textContent("#status");
};
const choose = (tab) => page.locator("#views label", { hasText: tab }).click();
// Set VL_SCREENSHOTS to a folder to look at the page.
const screenshot = (name) =>
  process.env.VL_SCREENSHOTS &&
  page.screenshot({ path: join(process.env.VL_SCREENSHOTS, `${name}.png`), fullPage: true });

beforeAll(async () => {
  server = await createServer({ root, logLevel: "error", server: local });
  await server.listen();
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

beforeEach(async () => {
  const errors = [];
  page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(server.resolvedUrls.local[0]);
  await settled();
  return async () => {
    await page.close();
    expect(errors).toEqual([]);
  };
});

test.each(VIEWS)(
  "$tab follows its slider, and its code draws the same picture",
  async ({ id, tab, sliders: [first] }) => {
    const picture = () => page.evaluate(() => document.querySelector("canvas").toDataURL());
    await choose(tab);
    expect(await settled()).toMatch(/^\d.* in [\d.]+ ms, on 600 × 400 pixels$/);
    await screenshot(id);
    const before = await picture();
    await page
      .getByLabel(first.label, { exact: true })
      .last()
      .fill(`${first.value + 4}`);
    await settled();
    expect(await picture()).not.toBe(before);

    const code = await page.textContent("#code");
    expect(code).toContain(`${first.name}: ${first.value + 4}`);
    const resolved = code.replace(/"@vl\/(\w+)"/, `"${server.resolvedUrls.local[0]}@id/@vl/$1"`);
    const prelude = `const context = Object.assign(document.createElement("canvas"), { width: 600, height: 400 }).getContext("2d", { willReadFrequently: true });
    context.drawImage(await createImageBitmap(await (await fetch(document.querySelector("#samples img").src)).blob()), 0, 0);`;
    await page.addScriptTag({
      type: "module",
      content: `${prelude}\n${resolved}\nwindow.reproduced = context.canvas.toDataURL();`,
    });
    expect((await (await page.waitForFunction("window.reproduced")).jsonValue()) === (await picture())).toBe(
      true,
    );
  },
);

test("a file that is not an image is named as text, and the picture stays", async () => {
  const before = await settled();
  await page.setInputFiles("#file", {
    name: "<b>notes.png",
    mimeType: "image/png",
    buffer: Buffer.from("hello"),
  });
  await expect.poll(() => page.textContent("#problem")).toMatch(/“<b>notes.png” is not an image/);
  expect(await settled()).toBe(before);
  await screenshot("problem");
});

test("a dropped photo is used", async () => {
  await page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], "text.png"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [...readFileSync(photoPath("text.png"))],
  );
  await expect.poll(settled).toMatch(/448 × 172/);
});

test("a phone's photo is turned upright and shrunk, and the controls answer while it is worked on", async () => {
  const buffer = await encoder(tileImage(await photo("coffee.png"), 4032, 3024))
    .withMetadata({ orientation: 6 })
    .jpeg()
    .toBuffer();
  await page.setInputFiles("#file", { name: "phone.jpg", mimeType: "image/jpeg", buffer });
  await expect.poll(settled).toMatch(/768 × 1024/);
  await choose("Superpixels");
  const whileBusy = await page.evaluate(async () => {
    const slider = document.querySelector("#sliders input");
    slider.value = "30";
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
    return [document.querySelector("#stage").ariaBusy, document.querySelector("#sliders output").textContent];
  });
  expect(whileBusy).toEqual(["true", "30"]);
  expect(await settled()).toMatch(/segments/);
});

test("it works by keyboard alone", async () => {
  for (const key of ["Tab", "ArrowRight", "Tab", "End"]) await page.keyboard.press(key);
  expect(await settled()).toMatch(/^13 × 8 cells/);
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect.poll(settled).toMatch(/451 × 300/);
});

test("a narrow screen needs no sideways scrolling", async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  for (const { tab } of VIEWS) {
    await choose(tab);
    await settled();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  }
  await screenshot("narrow");
});

test("the camera gives one frame after another, and can be turned off", async () => {
  await page.click("#camera");
  const frames = new Set();
  const watch = async () =>
    frames.add(await page.evaluate(() => document.querySelector("canvas").toDataURL())).size;
  await expect.poll(watch).toBeGreaterThan(3);
  await page.click("#camera");
  await page.waitForSelector('#camera[aria-pressed="false"]');
  expect(await settled()).toMatch(/640 × 480/);
});

test("the built page works too", async () => {
  const settings = { root, logLevel: "error", build: { outDir: scratchFolder() } };
  await build(settings);
  const built = await preview({ ...settings, preview: local });
  await page.goto(built.resolvedUrls.local[0]);
  expect(await settled()).toMatch(/regions/);
  await built.close();
});
