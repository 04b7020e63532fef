import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { reachableFrom } from "../../build/src/links";
import { readManifest, shippedPackages } from "../../build/src/workspace";
import { HOSTED, IMPORTABLE, LIBRARIES } from "./calls";
import {
  expectCommand,
  expectIndexing,
  expectMappedStack,
  expectReading,
  expectRunning,
  expectSourceMaps,
  expectTyped,
  hostedPrograms,
  indexPrograms,
  programs,
} from "./installed";
import { application, HERE, install, packTarballs, ROOT, run, tool } from "./outside";

const PACKAGES = new Map(shippedPackages().map(({ manifest }) => [manifest.name.slice(4), manifest]));
const folders = Object.fromEntries(IMPORTABLE.map((name) => [name, application(programs(name))]));
const hosted = application(hostedPrograms());
const together = application({ ...programs("jobs"), ...indexPrograms() });
const FOLDER_OF = { ...folders, node: hosted, browser: hosted, "photo-index": together };
let tarball;

beforeAll(() => {
  tarball = packTarballs();
  // A library gets core alone beside it, and the jobs get their libraries.
  for (const name of IMPORTABLE) {
    const needed = Object.keys(PACKAGES.get(name).dependencies ?? {}).map((each) => each.slice(4));
    install(folders[name], "--offline", ...[name, ...needed].map(tarball));
  }
  install(hosted, ...[...HOSTED, "core"].map(tarball));
  install(together, ...[...PACKAGES.keys()].map(tarball));
});

test("every package is covered here", () => {
  expect(LIBRARIES.toSorted()).toEqual(readdirSync(join(ROOT, "packages")));
  expect([...IMPORTABLE, ...HOSTED, "photo-index", "cli"].sort()).toEqual([...PACKAGES.keys()].sort());
});

test.each(IMPORTABLE)("@vl/%s runs from ESM and CJS", (name) => expectRunning(folders[name], name));

test("@vl/node needs core alone beside it, and reads from ESM and CJS", () => expectReading(hosted));

describe.each(Object.keys(FOLDER_OF))("the tarball of @vl/%s", (name) => {
  const installed = join(FOLDER_OF[name], "node_modules/@vl", name);

  test("has its pages, its kernel and source maps, and asks for the exact core", () => {
    const { version, dependencies } = readManifest(installed);
    const files = [
      "README.md",
      "LICENSE",
      // The first release writes it.
      ...(version === "0.0.0" ? [] : ["CHANGELOG.md"]),
      ...(LIBRARIES.includes(name) ? ["dist/kernel.wasm"] : []),
    ];
    expect(files.filter((file) => !existsSync(join(installed, file)))).toEqual([]);
    expectSourceMaps(join(installed, "dist"));
    expect(dependencies?.["@vl/core"]).toBe(name === "core" ? undefined : PACKAGES.get("core").version);
  });

  test("has a README whose links work where it is installed", () => {
    expect(reachableFrom(join(installed, "README.md")).filter((file) => !existsSync(file))).toEqual([]);
  });

  test("is clean by publint and attw", async () => {
    expect((await publint({ pkgDir: installed, pack: false, strict: true })).messages).toEqual([]);
    // The binary is not a module with types.
    const flags = ["--no-definitely-typed", "--exclude-entrypoints", "kernel.wasm"];
    expect(run(HERE, tool("attw", HERE), tarball(name), ...flags)).toMatch(/No problems found/);
  });
});

test("every tarball has types for strict TypeScript, as ESM and as CJS", () =>
  expectTyped(...Object.values(folders), hosted, together));

test("a stack trace leads to the TypeScript", () => expectMappedStack(folders.hog, "@vl"));

test("the command's tarball installs alone, globally, and runs a job", () => {
  const [folder, prefix] = [application(), scratchFolder()];
  install(folder, "--global", "--prefix", prefix, tarball("cli"));
  expectCommand(folder, join(prefix, "bin/vl"));
  const installed = join(prefix, "lib/node_modules/@vl/cli");
  expectSourceMaps(join(installed, "dist"));
  expect(reachableFrom(join(installed, "README.md")).filter((file) => !existsSync(file))).toEqual([]);

  // As on a platform for which libsql has no binary.
  expect(readManifest(installed).optionalDependencies).toHaveProperty("libsql");
  expect(readManifest(installed).dependencies).not.toHaveProperty("libsql");
  rmSync(join(installed, "node_modules/libsql"), { recursive: true });
  expectCommand(folder, join(prefix, "bin/vl"));
  expect(() => run(folder, join(prefix, "bin/vl"), "search", "add", "x.db", "out.png")).toThrow(
    /needs the optional package libsql/,
  );
});

test("the README's first example runs in a new app, after its install line", () => {
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  const [, source] = /^```ts\n(.*?)^```/ms.exec(readme);
  const [installLine] = /^npm install \.\.\S+/m.exec(readme);
  const parent = application({ "app/package.json": "{}", "app/align.mts": source, "vl/package.json": "{}" });
  symlinkSync(join(ROOT, "samples"), join(parent, "vl/samples"));
  symlinkSync(dirname(tarball("core")), join(parent, "vl/tarballs"));
  const app = join(parent, "app");
  run(app, "sh", "-c", `${installLine} --no-audit --no-fund`);
  run(app, tool("tsx"), "align.mts");
  expect(existsSync(join(app, "aligned.jpg"))).toBe(true);
  expect(readdirSync(join(app, "node_modules/@vl"))).not.toContain("cli");
});

test("all the tarballs install together", () => {
  expectCommand(together, tool("vl", together));
  expectRunning(together, "jobs");
  expectIndexing(together);
});
