// The playground on a server of the test's own, in Chromium.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { photoPath, scratchFolder } from "@vl/fixtures";
import { createServer } from "vite";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../../fixtures/src/browser";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const local = { host: "127.0.0.1", port: 0 };
export const DESKTOP = { viewport: { width: 1280, height: 860 } };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

export const fileOf = (name, buffer = readFileSync(photoPath(name))) => ({
  name,
  mimeType: "image/png",
  buffer,
});

function helpersFor(page, url) {
  const settled = async () => {
    await page.waitForSelector('#stage[aria-busy="false"]');
    return page.textContent("#status");
  };
  const press = (name) => page.getByRole("button", { name, exact: true }).first().click();
  return {
    page,
    settled,
    press,
    choose: (tab) => page.locator("#views label", { hasText: tab }).click(),
    picture: () => page.evaluate(() => document.querySelector("canvas").toDataURL()),
    /** Code with its imports led to the server. */
    resolved: (code) => code.replace(/from "(@vl\/[\w/]+)"/g, `from "${url}@id/$1"`),
    async pick(button, ...files) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(button)]);
      await chooser.setFiles(files);
      return settled();
    },
    async drop(...files) {
      await page.evaluate(
        (files) => {
          const dataTransfer = new DataTransfer();
          for (const [name, text] of files)
            dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        },
        files.map(({ name, buffer }) => [name, buffer.toString("base64")]),
      );
      return settled();
    },
    async download(button) {
      const [download] = await Promise.all([page.waitForEvent("download"), press(button)]);
      expect(download.suggestedFilename()).toMatch(/\.vlm$/);
      return readFileSync(await download.path());
    },
    // Set VL_SCREENSHOTS to a folder to look at the page.
    screenshot: (name) =>
      process.env.VL_SCREENSHOTS &&
      page.screenshot({ path: join(process.env.VL_SCREENSHOTS, `${name}.png`) }),
  };
}

/** Starts the server and the browser for a file of tests, and gives the function that opens a page. */
export function site() {
  let browser;
  let server;
  beforeAll(async () => {
    server = await createServer({ root, cacheDir: scratchFolder(), logLevel: "error", server: local });
    await server.listen();
    browser = await launchBrowser();
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });
  return async (path, device = DESKTOP) => {
    const errors = [];
    const page = await browser.newPage(device);
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => errors.push(error));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    const [url] = server.resolvedUrls.local;
    await page.goto(new URL(path, url).href);
    return helpersFor(page, url);
  };
}
