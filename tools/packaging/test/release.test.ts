import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LIBRARIES } from "./calls";
import { application, ROOT, run, tool } from "./outside";

const read = (folder, name) => readFileSync(join(folder, name), "utf8");

/** The manifests whose versions move after a patch to one package, and the folder in which they did. */
function patch(name) {
  const manifests = run(
    ROOT,
    "git",
    "ls-files",
    "*package.json",
    "pnpm-workspace.yaml",
    ".changeset/config.json",
    ".changeset/changelog.cjs",
  )
    .trim()
    .split("\n");
  const folder = application({
    ...Object.fromEntries(manifests.map((name) => [name, read(ROOT, name)])),
    ".changeset/fix.md": `---\n"${name}": patch\n---\n\nA fix.\n`,
  });
  // Committed, since only then does a changeset have a hash to leave out.
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", ".");
  run(folder, "git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-qm", "Fix");
  run(folder, tool("changeset"), "version");
  const bumped = manifests.filter(
    (name) =>
      name.endsWith("package.json") &&
      JSON.parse(read(folder, name)).version !== JSON.parse(read(ROOT, name)).version,
  );
  return { bumped, folder };
}

test("a change to one library bumps it and its dependants in tools/, and no other library", () => {
  const { bumped, folder } = patch("@vl/kdtree");
  expect(bumped.filter((name) => !name.startsWith("tools/"))).toEqual(["packages/kdtree/package.json"]);
  expect(bumped).toContain("tools/cli/package.json");
  expect(read(folder, "packages/kdtree/CHANGELOG.md")).toMatch(/^- A fix\.$/m);
  expect(read(folder, "tools/cli/CHANGELOG.md")).toMatch(/^- It uses .*`@vl\/kdtree` [\d.]+.*\.$/m);
});

test("a patch to core bumps every library, whose kernels hold its code", () => {
  expect(patch("@vl/core").bumped).toEqual(
    expect.arrayContaining(LIBRARIES.map((name) => `packages/${name}/package.json`)),
  );
});

test("every changelog entry is a sentence, with no commit hash", () => {
  const logs = run(ROOT, "git", "ls-files", "*CHANGELOG.md").trim().split("\n");
  const entries = logs.flatMap((name) => read(ROOT, name).match(/^- .*/gm));
  expect(entries.length).toBeGreaterThanOrEqual(logs.length);
  expect(entries.filter((entry) => !entry.endsWith(".") || /\b[0-9a-f]{7}[:\]]/.test(entry))).toEqual([]);
});
