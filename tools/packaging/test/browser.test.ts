import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { digest, drawImage, photo } from "@vl/fixtures";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { encoder } from "../../cli/test/shell";
import { launchBrowser } from "../../fixtures/src/browser";
import { HERE, ROOT } from "./outside";
import { asyncResults, libraries, results } from "./page/results";

const cat = await photo("chelsea.png");
const image = drawImage(
  120,
  90,
  (x, y, c) => (c < 3 ? cat.data[((y + 70) * cat.width + x + 120) * 3 + c] : 255),
  4,
);
const digests = (texts) =>
  Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, digest(Buffer.from(text))]));
const texts = results(image);
const wanted = digests(texts);
const script = (name) => [
  "text/javascript",
  buildSync({ entryPoints: [join(HERE, `test/page/${name}.ts`)], bundle: true, format: "esm", write: false })
    .outputFiles[0].text,
];
const files = {
  "/": ["text/html", '<link rel="icon" href="data:,"><script type="module" src="/main.js"></script>'],
  "/main.js": script("main"),
  "/worker.js": script("worker"),
  "/photo.png": ["image/png", await encoder(image).png().toBuffer()],
  ...Object.fromEntries(
    Object.keys(libraries).map((name) => [
      `/${name}.wasm`,
      ["application/wasm", readFileSync(join(ROOT, "packages", name, "dist/kernel.wasm"))],
    ]),
  ),
};
const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url, "http://localhost");
  const [type, body] = files[pathname] ?? ["text/plain", ""];
  response
    .writeHead(200, { "content-type": type, "content-security-policy": searchParams.get("policy") ?? "" })
    .end(body);
});
let browser;

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

async function outcomeOf(task, policy = "") {
  const page = await browser.newPage();
  const finished = page.waitForEvent("console", {
    predicate: (message) => message.text() === "finished",
    timeout: 100_000,
  });
  await page.goto(`http://127.0.0.1:${server.address().port}/?${new URLSearchParams({ policy })}#${task}`);
  await finished;
  const [outcome, isIsolated] = await page.evaluate(() => [window.outcome, crossOriginIsolated]);
  await page.close();
  expect(isIsolated).toBe(false);
  return typeof outcome === "string" ? outcome : digests(outcome);
}

test.each(["results", "inWorker", "precompiled"])(
  "%s: every library gives Node's result from canvas ImageData",
  async (task) => {
    expect(await outcomeOf(task)).toEqual(wanted);
  },
);

test("every result is worth comparing", () => {
  expect(Object.keys(texts).filter((name) => !/\d/.test(texts[name]))).toEqual([]);
});

test("workers need no isolation, and only the policy that the errors ask for", async () => {
  const outcome = await outcomeOf("asyncResults", "script-src 'self' 'wasm-unsafe-eval'; worker-src blob:");
  const names = Object.keys(await asyncResults(image));
  expect(outcome).toEqual(Object.fromEntries(names.map((name) => [name, wanted[name]])));
});

test("a policy that blocks WebAssembly gets the remedy", async () => {
  expect(await outcomeOf("results", "script-src 'self'")).toMatch(
    /^UNSUPPORTED_RUNTIME: .*Add 'wasm-unsafe-eval' to script-src/,
  );
});

test.each(["script-src 'self' 'wasm-unsafe-eval'", "require-trusted-types-for 'script'"])(
  "a policy that blocks workers, %s, gets the remedy",
  async (policy) => {
    expect(await outcomeOf("asyncResults", policy)).toMatch(
      /^UNSUPPORTED_RUNTIME: .*add blob: to worker-src/,
    );
  },
);
