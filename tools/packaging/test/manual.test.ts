// The manual's code runs, and its links lead somewhere.
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { application, HERE, ROOT, run } from "./outside";
import { linksOf } from "./pages";

const pages = run(
  ROOT,
  "git",
  "ls-files",
  "--cached",
  "--others",
  "--exclude-standard",
  "*README.md",
  "docs/*.md",
)
  .trim()
  .split("\n");
const VL = join(ROOT, "tools/cli/dist/vl.js");

/** A folder with the packages, sharp and the bundled photos. */
function readersFolder(files) {
  const folder = application(files);
  symlinkSync(join(HERE, "node_modules"), join(folder, "node_modules"));
  symlinkSync(join(ROOT, "photos"), join(folder, "photos"));
  return folder;
}

describe.each(pages)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  const blocks = (language) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

  test("has no broken links", () => {
    expect(linksOf(join(ROOT, page)).filter((file) => !existsSync(file))).toEqual([]);
  });

  test.each(blocks("js"))("example %# prints what its last comments say", (code) => {
    const wanted = /\n((\/\/ .*\n)+)$/.exec(code)?.[1].replace(/^\/\/ /gm, "");
    expect(run(readersFolder(), process.execPath, "--input-type=module", "-e", code)).toBe(wanted);
  });

  const commands = blocks("sh").flatMap((code) => code.split("\n").filter((line) => line.startsWith("vl ")));
  test.each(commands.length > 0 ? [[commands]] : [])("has commands that run", () => {
    const folder = readersFolder({
      "counts.csv": Array.from({ length: 90 }, (_, row) => [row % 7, row % 11, row % 13]).join("\n"),
    });
    run(folder, process.execPath, VL, "sift", "photos/camera.png", "--descriptors=descriptors.npy");
    for (const command of commands) {
      expect(
        run(folder, "sh", "-c", `vl() { "$0" "$VL" "$@"; }; VL="$1"; ${command}`, process.execPath, VL),
      ).not.toBe("");
    }
  });
});
