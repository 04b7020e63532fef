import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { application, ROOT, run, tool } from "./outside";

test("a change to one library bumps it and its dependants in tools/, and no other library", () => {
  const manifests = run(
    ROOT,
    "git",
    "ls-files",
    "*package.json",
    "pnpm-workspace.yaml",
    ".changeset/config.json",
  )
    .trim()
    .split("\n");
  const read = (folder, name) => readFileSync(join(folder, name), "utf8");
  const folder = application({
    ...Object.fromEntries(manifests.map((name) => [name, read(ROOT, name)])),
    ".changeset/fix.md": '---\n"@vl/kdtree": patch\n---\n\nA fix.\n',
  });
  run(folder, "git", "init", "--quiet");
  run(folder, tool("changeset"), "version");
  const bumped = manifests.filter(
    (name) =>
      name.endsWith("package.json") &&
      JSON.parse(read(folder, name)).version !== JSON.parse(read(ROOT, name)).version,
  );
  expect(bumped.filter((name) => !name.startsWith("tools/"))).toEqual(["packages/kdtree/package.json"]);
  expect(bumped).toContain("tools/cli/package.json");
  expect(read(folder, "packages/kdtree/CHANGELOG.md")).toContain("A fix.");
});
