// One program, installed from the tarballs, gives the same bytes on every host.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../../fixtures/src/browser";
import { IMPORTABLE } from "./calls";
import { inFirefox } from "./hosts/firefox";
import { application, HERE, install, packTarballs, run, tool } from "./outside";

const RUNTIMES = join(HERE, "runtimes");
const source = (name) => readFileSync(join(HERE, "test/hosts", name), "utf8");
const folder = application({
  "program.js": source("program.ts"),
  "package.json": '{ "private": true, "type": "module" }',
  "workerd.js": source("workerd.ts"),
  "print.js": 'import { report } from "./program.js";\nconsole.log(await report());',
  "page.js": `import { report } from "./program.js";
    const body = await report().catch((error) => JSON.stringify({ error: String(error) }));
    await fetch("/report", { method: "POST", body });`,
});
const bundle = (entry) =>
  buildSync({
    entryPoints: [join(folder, entry)],
    bundle: true,
    format: "esm",
    external: ["*.wasm"],
    write: false,
  }).outputFiles[0].text;
const runtime = (name, ...words) => run(folder, tool(name, RUNTIMES), ...words);

function inWorkerd(settings) {
  const code = bundle("workerd.js");
  const kernels = [...code.matchAll(/from "(@vl\/(\w+)\/kernel\.wasm)"/g)].map(
    ([, name, library]) => `(name = "${name}", wasm = embed "node_modules/@vl/${library}/dist/kernel.wasm")`,
  );
  writeFileSync(join(folder, "bundle.js"), code);
  writeFileSync(
    join(folder, "config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "bundle.js", esModule = embed "bundle.js"), ${kernels}], ${settings}))]);`,
  );
  return runtime("workerd", "test", "config.capnp");
}

/** Serves the program as a page, which posts its report back. */
async function servePage() {
  const files = {
    "/": ["text/html", '<script type="module" src="/page.js"></script>'],
    "/page.js": ["text/javascript", bundle("page.js")],
  };
  const server = createServer(async (request, response) => {
    if (request.url === "/report") server.emit("report", await text(request));
    const [type, body] = files[request.url] ?? ["text/plain", ""];
    response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return {
    url: new URL(`http://127.0.0.1:${server.address().port}/`),
    posted: once(server, "report", { signal: AbortSignal.timeout(100_000) }).then(([report]) => report),
  };
}

async function inChromium(url, posted) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  await (await browser.newPage()).goto(url.href);
  return posted;
}

const inBrowser = (open) => servePage().then(({ url, posted }) => open(url, posted));
let wanted;

beforeAll(() => {
  install(RUNTIMES, "--no-package-lock");
  install(folder, "--offline", ...IMPORTABLE.map(packTarballs()));
  wanted = JSON.parse(run(folder, process.execPath, "print.js"));
});

test(`Node ${process.versions.node} does real work, which the other hosts must match`, () => {
  expect(wanted.runtime).toBe("node");
  expect(wanted.frames).toBeGreaterThan(200);
  expect(wanted.matches).toBeGreaterThan(100);
  expect(wanted.agreement).toBeGreaterThan(0.8);
});

test.each([
  ["Node 24", "node", () => runtime("node", "print.js")],
  ["Bun", "bun", () => runtime("bun", "--no-install", "print.js")],
  ["Deno, with no permissions", "deno", () => runtime("deno", "run", "--no-prompt", "print.js")],
  ["workerd", "workerd", () => inWorkerd('compatibilityDate = "2024-01-01"')],
  [
    "workerd, imitating Node",
    "workerd",
    () => inWorkerd('compatibilityDate = "2026-06-01", compatibilityFlags = ["nodejs_compat"]'),
  ],
  ["Chromium", "browser", () => inBrowser(inChromium)],
  ["Firefox", "browser", () => inBrowser(inFirefox)],
])("%s gives the same bytes, and is named %s", async (_, name, start) => {
  expect(JSON.parse(await start())).toEqual({ ...wanted, runtime: name });
});
