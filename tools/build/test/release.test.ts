import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@vl/fixtures";
import { describe, expect, test } from "vitest";
import { readReleases, recordReleases } from "../src/release/record";
import { missingChangesets, skewedReleases } from "../src/release/rules";
import { brokenFacts, surfaceOf } from "../src/release/surface";

function built(files, manifest = { exports: { ".": { import: { default: "./dist/index.js" } } } }) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "dist"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, "dist", name), text);
  return { folder, manifest: { name: "@vl/x", version: "1.0.0", ...manifest } };
}

const changeset = (name, type) => ({ releases: [{ name, type }] });

describe("a library's surface", () => {
  const RELEASED =
    'export declare function find(data: Uint8Array, options?: { side?: "a" | "b" }): { hits: { score: number }[] };';
  const released = surfaceOf(built({ "index.d.ts": RELEASED }));
  const brokenBy = (from, to) =>
    brokenFacts(released, surfaceOf(built({ "index.d.ts": RELEASED.replace(from, to) })));

  test.each([
    ["an export goes", "find", "seek", ". find gives {function}"],
    ["an option goes", "side", "edge", '. find(1).side takes {"a","b",undefined}'],
    ["a choice goes", ' | "b"', "", '. find(1).side takes {"a","b",undefined}'],
    ["an option is needed", "{ side?", "{ k: number; side?", ". find(1) needs {}"],
    ["an argument is needed", "options?", "options", ". find() needs {0}"],
    ["a result's field goes", "score", "rank", ". find().hits[].score gives {number}"],
    ["a result's field may be missing", "score", "score?", ". find().hits[].score gives {number}"],
    ["a result may be null", "[] };", "[] } | null;", ". find() gives {object}"],
  ])("breaks when %s", (_, from, to, fact) => expect(brokenBy(from, to)).toContain(fact));

  test.each([
    ["{ side?", "{ k?: number; side?"],
    ['"b"', '"b" | "c"'],
    ["Uint8Array", "Uint8Array | Float32Array"],
    ["score: number", "score: number; rank: number"],
  ])("holds when %s becomes %s", (from, to) => expect(brokenBy(from, to)).toEqual([]));
});

test("a command's surface breaks when a flag goes or its default moves", () => {
  const command = (options) =>
    surfaceOf(
      built(
        { "x.js": `console.log(${JSON.stringify(`Usage: x <file>\n\nOptions:\n${options}`)})` },
        { bin: { x: "dist/x.js" } },
      ),
    );
  const released = command("  -d, --delta <n>  the step (default: 5)");
  expect(brokenFacts(released, command("  -d, --delta <n>  a step (default: 5)\n  --new  more"))).toEqual([]);
  expect(brokenFacts(released, command("  --delta <n>  the step (default: 6)"))).toEqual([
    "x --delta defaults to 5",
    "x -d defaults to 5",
    "x -d needs a value",
  ]);
});

test("changed code needs a changeset of its own package, and recording again does not excuse it", () => {
  const library = built({ "index.d.ts": "export {};", "kernel.wasm": "old" });
  const records = scratchFolder();
  const faults = (...changesets) => missingChangesets([library], readReleases(records), changesets);
  expect(faults()).toEqual([expect.stringMatching(/1.0.0 is not in released/)]);
  recordReleases(records, [library]);
  expect(faults()).toEqual([]);
  writeFileSync(join(library.folder, "dist/kernel.wasm"), "new");
  recordReleases(records, [library]);
  expect(faults(changeset("@vl/core", "patch"))).toEqual([
    expect.stringMatching(/^@vl\/x: its built code differs/),
  ]);
  expect(faults(changeset("@vl/x", "patch"))).toEqual([]);
});

test("core may not move within a released library's range", () => {
  const releases = { "@vl/x": { "0.1.0": { core: "^0.1.0" } }, "@vl/y": { "0.1.0": { core: "0.1.0" } } };
  const faults = (...changesets) => skewedReleases("0.1.0", releases, changesets);
  expect([faults(), faults(changeset("@vl/core", "patch"), changeset("@vl/core", "minor"))]).toEqual([
    [],
    [],
  ]);
  expect(faults(changeset("@vl/core", "patch"))).toEqual([
    expect.stringMatching(/^@vl\/x.*would meet 0.1.1/),
  ]);
});
