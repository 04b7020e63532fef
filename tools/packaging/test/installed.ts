// What must hold of an application's folder, however vl was installed in it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { photoPath } from "@vl/fixtures";
import { expect } from "vitest";
import { filesUnder } from "../../build/src/workspace";
import { CALLS, programFor, readingProgram } from "./calls";
import { expectedOutput, ROOT, run, tool } from "./outside";

const STRICT = "--strict --noEmit --exactOptionalPropertyTypes --target es2022 --module nodenext".split(" ");

export const programs = (name, scope) => ({
  [`${name}.mjs`]: programFor(name, "import", scope),
  [`${name}.cjs`]: programFor(name, "require", scope),
  [`${name}.mts`]: programFor(name, "import", scope),
  [`${name}.cts`]: programFor(name, "import", scope),
});

export function expectRunning(folder, name) {
  for (const extension of ["mjs", "cjs"])
    expect(run(folder, process.execPath, `${name}.${extension}`)).toBe(expectedOutput(name));
}

/** One compiler run serves many folders, since each file finds its imports in its own. */
export function expectTyped(...folders) {
  const files = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /\.[cm]ts$/.test(name))
      .map((name) => join(folder, name)),
  );
  expect(files.length).toBeGreaterThanOrEqual(2 * folders.length);
  run(folders[0], tool("tsc"), ...STRICT, ...files);
}

export function expectCommand(folder, vl) {
  expect(run(folder, vl, "mser", photoPath("text.png"), "--draw", "out.png")).toMatch(
    /\d+ regions .* wrote out.png/,
  );
  run(folder, vl, "mser", ...ODD_FILES);
  const photo = join(ROOT, "photos/camera.png");
  run(folder, vl, "align", photo, photo, "-o", "aligned.png");
  expect(existsSync(join(folder, "aligned.png"))).toBe(true);
}

/** Each built file names a map, and each of the map's sources is there. */
export function expectSourceMaps(dist) {
  const built = filesUnder(dist).filter((file) => /\.c?[jt]s$/.test(file));
  expect(built).not.toEqual([]);
  for (const file of built) {
    const [, name] = /^\/\/# sourceMappingURL=(.+)$/m.exec(readFileSync(file, "utf8")) ?? [];
    expect(name, file).toBeDefined();
    const { sources } = JSON.parse(readFileSync(join(dirname(file), name), "utf8"));
    const isThere = (source) => /\.(ts|json)$/.test(source) && existsSync(join(dirname(file), source));
    expect(
      sources.filter((source) => !isThere(source)),
      file,
    ).toEqual([]);
  }
}

/** An error's stack names the TypeScript line that called for it. */
export function expectMappedStack(folder, scope) {
  const [name] = CALLS.hog;
  const program = `try { require("${scope}/hog").${name}(null); } catch ({ stack }) { console.log(stack); }`;
  const stack = run(folder, process.execPath, "--enable-source-maps", "-e", program);
  const [, file, line] = /\((\S+\/hog\/src\/hog\.ts):(\d+):\d+\)/.exec(stack) ?? [];
  expect(file, stack).toBeDefined();
  expect(readFileSync(file, "utf8").split("\n")[line - 1]).toMatch(/\bimage\)/);
}

const ODD_FILES = ["logo.png", "zstd.tif", "square.heic", "rle.bmp"].map((name) =>
  join(ROOT, "tools/node/test/files", name),
);

export const hostedPrograms = (scope = "@vl") => ({
  "node.mjs": readingProgram(ODD_FILES, "import", scope),
  "node.cjs": readingProgram(ODD_FILES, "require", scope),
  "node.mts": readingProgram(ODD_FILES, "import", scope),
  "node.cts": readingProgram(ODD_FILES, "import", scope),
  "browser.mts": `import { drawBoxes, drawImage, readImage } from "${scope}/browser";
    drawBoxes(drawImage(document.createElement("canvas"), await readImage(new Blob())), []);`,
});

export function expectReading(folder) {
  for (const name of ["node.mjs", "node.cjs"])
    expect(run(folder, process.execPath, name)).toMatch(/^\d+(,\d+){3}\n$/);
}

export function indexPrograms(scope = "@vl") {
  const body = `(async () => {
    const index = await openPhotoIndex("index.db", { create: true });
    const image = await readImage(${JSON.stringify(photoPath("camera.png"))}, { maxSide: 200 });
    await index.add([{ id: "camera", image }]);
    console.log((await index.search(image)).map(({ id, verified }) => [id, verified]).join());
    await index.close();
  })();`;
  const imports = `import { readImage } from "${scope}/node"; import { openPhotoIndex } from "${scope}/photo-index";`;
  const requires = `const { readImage } = require("${scope}/node"); const { openPhotoIndex } = require("${scope}/photo-index");`;
  return {
    "index.mjs": imports + body,
    "index.cjs": requires + body,
    "index.mts": imports + body,
    "index.cts": imports + body,
  };
}

export function expectIndexing(folder) {
  for (const name of ["index.mjs", "index.cjs"])
    expect(run(folder, process.execPath, name)).toBe("camera,true\n");
}
