import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { photoPath, scratchFolder } from "@vl/fixtures";
import { beforeAll, describe, expect, test } from "vitest";
import { LIBRARIES, programFor } from "./calls";
import { application, expectedOutput, HERE, install, ROOT, run, tool } from "./outside";

const tarballs = scratchFolder();
const tarball = (name) =>
  join(
    tarballs,
    readdirSync(tarballs).find((file) => file.startsWith(`vl-${name}-`)),
  );
const STRICT = "--strict --noEmit --exactOptionalPropertyTypes --target es2022 --module nodenext".split(" ");
const programs = (library, scope) => ({
  [`${library}.mjs`]: programFor(library, "import", scope),
  [`${library}.cjs`]: programFor(library, "require", scope),
  [`${library}.mts`]: programFor(library, "import", scope),
  [`${library}.cts`]: programFor(library, "import", scope),
});

function expectWorking(folder, libraries) {
  for (const library of libraries) {
    for (const extension of ["mjs", "cjs"])
      expect(run(folder, process.execPath, `${library}.${extension}`)).toBe(expectedOutput(library));
  }
  run(folder, tool("tsc"), ...STRICT, ...readdirSync(folder).filter((name) => /\.[cm]ts$/.test(name)));
}

function expectCommand(folder) {
  expect(run(folder, tool("vl", folder), "mser", photoPath("text.png"), "--draw", "out.png")).toMatch(
    /\d+ regions .* wrote out.png/,
  );
}

beforeAll(() =>
  run(
    ROOT,
    tool("pnpm"),
    "--filter",
    "./packages/*",
    "--filter",
    "@vl/cli",
    "pack",
    "--pack-destination",
    tarballs,
  ),
);

test("every library is covered here", () => {
  expect(LIBRARIES.toSorted()).toEqual(readdirSync(join(ROOT, "packages")));
});

describe.each(LIBRARIES)("the tarball of @vl/%s", (library) => {
  test("installs beside core alone, and runs from ESM, CJS and strict TypeScript", () => {
    const folder = application(programs(library));
    install(folder, "--offline", ...new Set([tarball("core"), tarball(library)]));
    expectWorking(folder, [library]);
    for (const name of ["README.md", "CHANGELOG.md", "LICENSE", "dist/kernel.wasm"]) {
      expect(existsSync(join(folder, "node_modules/@vl", library, name)), name).toBe(true);
    }
  });

  test("is clean by publint and attw", () => {
    expect(run(HERE, tool("publint", HERE), "run", tarball(library), "--strict")).toMatch(/All good/);
    // The binary is not a module with types.
    expect(
      run(
        HERE,
        tool("attw", HERE),
        tarball(library),
        "--no-definitely-typed",
        "--exclude-entrypoints",
        "kernel.wasm",
      ),
    ).toMatch(/No problems found/);
  });
});

test("the packed command installs and runs", () => {
  const folder = application();
  install(folder, ...[...LIBRARIES, "cli"].map(tarball));
  expectCommand(folder);
});

test("the repository installs from its git URL, with the command and every library", {
  timeout: 1_800_000,
}, () => {
  const folder = application({
    ...Object.assign({}, ...LIBRARIES.map((library) => programs(library, "vl"))),
    "bytes.mts":
      'import { encodePgm } from "vl/core/pgm";\nimport { toGray } from "vl/core";\nnew Blob([encodePgm(new ImageData(1, 1)), toGray(new ImageData(1, 1)).data]);\n',
  });
  install(folder, `git+file://${ROOT}`);
  expectCommand(folder);
  expectWorking(folder, LIBRARIES);
});

test("the repository's own package has the command's dependencies", () => {
  const dependenciesOf = (folder) =>
    JSON.parse(readFileSync(join(ROOT, folder, "package.json"), "utf8")).dependencies;
  expect(Object.entries(dependenciesOf("."))).toEqual(
    Object.entries(dependenciesOf("tools/cli")).filter(([name]) => !name.startsWith("@vl/")),
  );
});
