// Chromium, on a page that has @vl/browser as the global `vl`.
import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll } from "vitest";
import { launchBrowser } from "../../fixtures/src/browser";

const entry = fileURLToPath(new URL("../dist/index.js", import.meta.url));
const [script] = buildSync({
  entryPoints: [entry],
  bundle: true,
  globalName: "vl",
  write: false,
}).outputFiles;

/** Serves `files` by name, and gives a function that runs another one in the page. */
export function pageWith(files = {}) {
  const all = { "": '<script src="/vl.js"></script>', "vl.js": script.text, ...files };
  const server = createServer(({ url }, response) => {
    const body = all[url.slice(1)];
    const type =
      url === "/" ? "text/html" : url.endsWith(".js") ? "text/javascript" : "application/octet-stream";
    response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
  });
  let browser;
  let page;
  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    browser = await launchBrowser();
    page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });
  return (run, argument) => page.evaluate(run, argument);
}
