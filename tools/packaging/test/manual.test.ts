// The manual's code runs, and its links lead somewhere.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { application, HERE, ROOT, run } from "./outside";

const pages = [
  "README.md",
  "tools/cli/README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(ROOT, "packages")).map((name) => `packages/${name}/README.md`),
];
const VL = join(ROOT, "tools/cli/dist/vl.js");

describe.each(pages)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  const blocks = (language) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

  test("has no broken links", () => {
    const targets = [...text.matchAll(/\]\(([^)#]+)[^)]*\)/g)]
      .map(([, target]) => target)
      .filter((target) => !target.includes("://"));
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });

  test.each(blocks("js"))("example %# prints what its last comments say", (code) => {
    const wanted = /\n((\/\/ .*\n)+)$/.exec(code)?.[1].replace(/^\/\/ /gm, "");
    expect(run(HERE, process.execPath, "--input-type=module", "-e", code)).toBe(wanted);
  });

  const commands = blocks("sh").flatMap((code) => code.split("\n").filter((line) => line.startsWith("vl ")));
  test.each(commands.length > 0 ? [[commands]] : [])("has commands that run", () => {
    const folder = application({
      "counts.csv": Array.from({ length: 90 }, (_, row) => [row % 7, row % 11, row % 13]).join("\n"),
    });
    symlinkSync(join(ROOT, "photos"), join(folder, "photos"));
    run(folder, process.execPath, VL, "sift", "photos/camera.png", "--descriptors=descriptors.npy");
    for (const command of commands) {
      expect(
        run(folder, "sh", "-c", `vl() { "$0" "$VL" "$@"; }; VL="$1"; ${command}`, process.execPath, VL),
      ).not.toBe("");
    }
  });
});
