// The manual's code has the right types and runs, and its links lead somewhere.
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { linksOf } from "../../build/src/links";
import { application, HERE, ROOT, run, tool } from "./outside";

const LISTING = "ls-files --cached --others --exclude-standard *README.md docs/*.md".split(" ");
const pages = run(ROOT, "git", ...LISTING)
  .trim()
  .split("\n");
const VL = join(ROOT, "tools/cli/dist/vl.js");

/** An app beside a clone, with the packages and the bundled photos. */
function readersFolder(files = {}) {
  const parent = application();
  const folder = join(parent, "app");
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  symlinkSync(ROOT, join(parent, "vl"));
  symlinkSync(join(HERE, "node_modules"), join(folder, "node_modules"));
  for (const name of ["photos", "samples"]) symlinkSync(join(ROOT, name), join(folder, name));
  return folder;
}

function blocksOf(page, language) {
  const text = readFileSync(join(ROOT, page), "utf8");
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
}

test("every example is TypeScript, and passes the strict type check", () => {
  expect(pages.flatMap((page) => blocksOf(page, "(?:js|javascript)"))).toEqual([]);
  const examples = pages.flatMap((page) =>
    blocksOf(page, "ts").map((code, index) => [`${page.replaceAll("/", "-")}-${index}.mts`, code]),
  );
  expect(examples.length).toBeGreaterThan(30);
  const flags = "--strict --noEmit --skipLibCheck --target es2022 --module nodenext --types node".split(" ");
  const types = ["--typeRoots", join(ROOT, "node_modules/@types")];
  run(
    readersFolder(Object.fromEntries(examples)),
    tool("tsc"),
    ...flags,
    ...types,
    ...examples.map(([name]) => name),
  );
});

describe.each(pages)("%s", (page) => {
  test("has no broken links", () => {
    expect(linksOf(join(ROOT, page)).filter((file) => !existsSync(file))).toEqual([]);
  });

  // The playground's tests run those for a page.
  const forNode = blocksOf(page, "ts").filter((code) => !code.includes('} from "@vl/browser"'));
  test.each(forNode)("example %# prints what its last comments say", (source) => {
    const wanted = /\n((\/\/ .*\n)+)$/.exec(source)?.[1].replace(/^\/\/ /gm, "");
    const { code } = transformSync(source, { loader: "ts" });
    expect(run(readersFolder(), process.execPath, "--input-type=module", "-e", code)).toBe(wanted);
  });

  const commands = blocksOf(page, "sh").flatMap((code) =>
    code.split("\n").filter((line) => line.startsWith("vl ")),
  );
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
