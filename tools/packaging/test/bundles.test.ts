import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { build, createLogger } from "vite";
import { describe, expect, test } from "vitest";
import { CALLS, IMPORTABLE, LIBRARIES, programFor } from "./calls";
import { application, expectedOutput, HERE, run } from "./outside";

function bundle(contents, format = "esm") {
  const { outputFiles, warnings } = buildSync({
    stdin: { contents, resolveDir: HERE },
    bundle: true,
    minify: true,
    format,
    write: false,
    logLevel: "silent",
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

test.each([
  ...LIBRARIES.map((library) => [CALLS[library][0], library]),
  ["hogDetect", "hog"],
  ["kdforestQuery", "kdtree"],
  ["fisher", "gmm"],
  ["phow", "dsift"],
  ["slic", "slic"],
])("%s is within its gzipped size, with one kernel and no worker", (name, library) => {
  const code = bundle(`export { ${name} } from "@vl/${library}";`);
  expect(gzipSync(code).length).toBeLessThanOrEqual({ hog: 10_000, covdet: 20_000 }[name] ?? 15_000);
  // The first eight bytes of a kernel, as they are inlined.
  expect(code.match(/3\|H\|Z\|T4333/g)?.length).toBe(1);
  expect(code).not.toMatch(/worker_threads/);
});

test("readImage bundles in 3 kB, and a page that aligns in 100, with each kernel once", () => {
  expect(gzipSync(bundle('export { readImage } from "@vl/browser";')).length).toBeLessThanOrEqual(3000);
  const page = bundle(`export { drawImage, drawMatches, readImage } from "@vl/browser";
    export { alignedImage, alignImagesAsync } from "@vl/jobs";`);
  expect(gzipSync(page).length).toBeLessThanOrEqual(100_000);
  const kernelsIn = (code) => code.match(/3\|H\|Z\|T4333/g).length;
  expect(kernelsIn(page)).toBe(kernelsIn(bundle('export { alignImages } from "@vl/jobs";')));
});

test("classifyImage bundles in 40 kB, with its decoder", () => {
  expect(
    gzipSync(bundle('export { classifyImage, decodeClassifier } from "@vl/jobs";')).length,
  ).toBeLessThanOrEqual(40_000);
});

test.each(["alignImages", "searchPhotos", "photoCollection", "trainDetector", "trainClassifier"])(
  "%s bundles without a worker",
  (name) => {
    expect(bundle(`export { ${name} } from "@vl/jobs";`)).not.toMatch(/worker_threads/);
  },
);

describe.each(IMPORTABLE)("@vl/%s", (library) => {
  test("does no work on import, and needs no host API for it", () => {
    const sandbox = { WebAssembly: undefined };
    runInNewContext(
      bundle(`import * as all from "@vl/${library}"; globalThis.names = Object.keys(all);`, "iife"),
      sandbox,
    );
    expect(Reflect.ownKeys(sandbox)).toEqual(["WebAssembly", "names"]);
    expect(sandbox.names).toContain(CALLS[library][0]);
  });

  test("bundles with esbuild and Vite, unconfigured and without warnings, and runs", async () => {
    const everything = `import * as all from "@vl/${library}"; globalThis.all = all;\n${programFor(library)}`;
    const root = application({
      "main.js": everything,
      "esbuild.mjs": bundle(everything),
      "index.html": '<script type="module" src="./main.js"></script>',
    });
    symlinkSync(join(HERE, "node_modules"), join(root, "node_modules"));
    const warnings = [];
    const warn = (message) => warnings.push(message);
    // Without the preload shim, which needs a page, so that Node can run the result.
    const { output } = await build({
      root,
      customLogger: { ...createLogger("silent"), warn, warnOnce: warn },
      logLevel: "warn",
      build: { modulePreload: false, write: false },
    });
    writeFileSync(join(root, "vite.mjs"), output[0].code);
    expect(warnings).toEqual([]);
    for (const name of ["esbuild.mjs", "vite.mjs"])
      expect(run(root, process.execPath, name)).toBe(expectedOutput(library));
  });
});
