import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { preview } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../../build/src/workspace";
import { launchBrowser } from "../../fixtures/src/browser";
import { deadLinks } from "../src/dead-links";

const folder = scratchFolder();
let browser;
let server;

beforeAll(async () => {
  // This fails on a missing description or a dead link.
  execFileSync(join(ROOT, "node_modules/.bin/tsx"), [join(ROOT, "tools/site/src/main.ts"), folder], {
    stdio: "inherit",
  });
  symlinkSync(join(ROOT, "tools/packaging/node_modules"), join(folder, "node_modules"));
  symlinkSync(join(ROOT, "photos"), join(folder, "photos"));
  const address = { host: "127.0.0.1", port: 0 };
  server = await preview({ appType: "mpa", build: { outDir: folder }, preview: address });
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

async function open(path, html) {
  if (html) writeFileSync(join(folder, path), `<!doctype html>${html}`);
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0] + path);
  return page;
}

test("the manual leads to the playground, which works and leads back to a guide", async () => {
  const page = await open("index.html");
  await page.getByRole("link", { name: "Playground", exact: true }).first().click();
  await expect.poll(() => page.textContent("#status")).toMatch(/^Aligned/);
  await page.goto(await page.evaluate(() => document.querySelector("#guide").href));
  expect(await page.textContent("h1")).toMatch(/^Align two images/);
});

test("the recipe for a page with no bundler works", async () => {
  const [, html] = /^```html\n(.*?)^```/ms.exec(readFileSync(join(ROOT, "docs/hosts.md"), "utf8"));
  const page = await open("plain.html", html);
  await expect.poll(() => page.textContent("output")).toBe("300 segments");
});

test("vl.js runs a job by itself", async () => {
  const page = await open(
    "single.html",
    `<output></output><script type="module">
      import { alignImagesAsync, readImage } from "./vl.js";
      const small = await readImage("photos/coffee.png", { maxSide: 300 });
      const { matrix } = await alignImagesAsync(small, await readImage("photos/coffee.png"));
      document.querySelector("output").value = matrix.data[0].toFixed(1);
    </script>`,
  );
  await expect.poll(() => page.textContent("output")).toBe("2.0");
});

test("a missing file or anchor is a dead link", () => {
  const pages = scratchFolder();
  const links = ["#top", "a.html#top", "https://example.org", "a.html#end", "b.html"];
  writeFileSync(
    join(pages, "a.html"),
    `<h1 id="top"></h1>${links.map((link) => `<a href="${link}"></a>`).join("")}`,
  );
  expect(deadLinks(pages)).toEqual([
    "a.html has a dead link to a.html#end.",
    "a.html has a dead link to b.html.",
  ]);
});
