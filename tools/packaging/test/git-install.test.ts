// The repository installed from its git URL, which gives what is committed and nothing else.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { reachableFrom } from "../../build/src/links";
import { readManifest } from "../../build/src/workspace";
import { IMPORTABLE } from "./calls";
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
import { application, install, ROOT, tool } from "./outside";

const folder = application({
  ...Object.assign({}, ...IMPORTABLE.map((name) => programs(name, "vl"))),
  ...hostedPrograms("vl"),
  ...indexPrograms("vl"),
  "bytes.mts":
    'import { encodePgm } from "vl/core/pgm";\nimport { toGray } from "vl/core";\nnew Blob([encodePgm(new ImageData(1, 1)), toGray(new ImageData(1, 1)).data]);\n',
});
const installed = join(folder, "node_modules/vl");

beforeAll(() => void install(folder, `git+file://${ROOT}`), 1_800_000);

test("the command runs", () => expectCommand(folder, tool("vl", folder)));

test.each(IMPORTABLE)("vl/%s runs from ESM and CJS", (name) => expectRunning(folder, name));

test("vl/photo-index finds a photo from ESM and CJS", () => expectIndexing(folder));

test("vl/node reads from ESM and CJS", () => expectReading(folder));

test("every entry has types for strict TypeScript", () => expectTyped(folder));

test("source maps lead to the TypeScript", () => {
  expectSourceMaps(join(installed, "dist"));
  expectMappedStack(folder, "vl");
});

test("whatever the README leads to is there", () => {
  const files = reachableFrom(join(installed, "README.md"));
  expect(files).toContain(join(installed, "docs/conventions.md"));
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
});

test("the repository's own package has the command's dependencies", () => {
  const dependenciesOf = (path) => Object.entries(readManifest(join(ROOT, path)).dependencies);
  const needed = ["tools/cli", "tools/node", "tools/photo-index"]
    .flatMap(dependenciesOf)
    .filter(([name]) => !name.startsWith("@vl/"));
  expect(Object.fromEntries(dependenciesOf("."))).toEqual(Object.fromEntries(needed));
  expect(readManifest(ROOT).optionalDependencies).toEqual(
    readManifest(join(ROOT, "tools/photo-index")).optionalDependencies,
  );
});
