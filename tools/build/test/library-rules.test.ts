import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { expect, test } from "vitest";
import { importCircles } from "../src/layer-rules";
import { libraryFaults } from "../src/library-rules";

function library(manifest, files = {}) {
  const folder = scratchFolder();
  const all = {
    "package.json": JSON.stringify({ name: "@vl/x", ...manifest }),
    "README.md": "",
    "src/index.ts": 'export * from "@vl/core/authoring"; export * from "./job";',
    "kernel/index.ts": "",
    "test/x.test.ts": "",
    ...files,
  };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

test("a library on core alone passes", () => {
  expect(libraryFaults(library({ dependencies: { "@vl/core": "workspace:*" } }))).toEqual([]);
});

test("a range of cores fails, and so does a long run of numbers to a kernel", () => {
  const files = { "src/a.ts": "arena.exports.begin(1, 2, 3, 4, 5, 6);" };
  expect(libraryFaults(library({ dependencies: { "@vl/core": "workspace:^" } }, files))).toEqual([
    "@vl/x: package.json asks for @vl/core workspace:^, not workspace:*",
    "@vl/x: src/a.ts calls begin without its named fields",
  ]);
});

test.each(["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"])(
  "another package under %s fails",
  (field) => {
    expect(libraryFaults(library({ [field]: { "@vl/hog": "1" } }))).toEqual([
      "@vl/x: package.json depends on @vl/hog",
    ]);
  },
);

test.each([
  ["src/a.ts", 'import type { A } from "@vl/hog";', "@vl/hog"],
  ["src/a.ts", 'await import("node:fs");', "node:fs"],
  ["src/a.ts", 'require("@vl/core-extra");', "@vl/core-extra"],
  ["kernel/a.ts", 'export * from "../../hog/kernel/index";', "../../hog/kernel/index"],
])("%s with %s fails", (file, text, specifier) => {
  expect(libraryFaults(library({}, { [file]: text }))).toEqual([`@vl/x: ${file} imports ${specifier}`]);
});

test("folders that import each other are a circle, even where no file does", () => {
  const folder = scratchFolder();
  const files = {
    "io/a.ts": 'import "../draw/b";',
    "io/c.ts": "",
    "draw/b.ts": "",
    "draw/d.ts": 'import "../io/c";',
    "main.ts": 'import "./io/a";',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(join(folder, "src", name, ".."), { recursive: true });
    writeFileSync(join(folder, "src", name), text);
  }
  expect(importCircles(folder)).toEqual(["draw → io → draw"]);
});
