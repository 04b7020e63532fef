// Makes the repository installable from a git URL, as one package named "vl" whose subpaths are the libraries.
// npm runs this before the workspace is installed, so it may import only Node's own modules.
import { execSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { entryPoints, filesUnder, ROOT, shippedPackages } from "./workspace";

const DIST: string = join(ROOT, "dist");
const STAMP: string = join(DIST, ".prepared");
const SOURCES: string[] = ["src", "kernel"];

/** npm prepares a git dependency twice: after installing its dependencies, and again before packing it. */
function isPrepared(): boolean {
  if (!existsSync(STAMP)) return false;
  const folders = [...shippedPackages().map(({ folder }) => folder), join(ROOT, "tools/build")];
  const files = folders.flatMap((folder) => [
    join(folder, "package.json"),
    ...SOURCES.map((part) => join(folder, part))
      .filter(existsSync)
      .flatMap(filesUnder),
  ]);
  return files.every((file) => statSync(file).mtimeMs <= statSync(STAMP).mtimeMs);
}

function installAndBuild(): void {
  // With npm's --force, pnpm would fetch the binaries of every platform.
  const { npm_config_force, ...env } = process.env;
  // Only what the build needs; npm has installed the root's own dependencies.
  const filters = ["@vl/build", ...shippedPackages().map(({ manifest }) => manifest.name)].map(
    (name) => `--filter ${name}`,
  );
  for (const script of [`setup -- ${filters.join(" ")}`, "build:packages"])
    execSync(`npm run -s ${script}`, { cwd: ROOT, env, stdio: ["ignore", 2, 2] });
}

/** Writes a source map in another place, from which it still leads to its sources. */
function moveSourceMap(from: string, to: string): void {
  const map: { sources: string[] } = JSON.parse(readFileSync(from, "utf8"));
  const sources = map.sources.map((source) =>
    relative(dirname(to), resolve(dirname(from), source)).replaceAll("\\", "/"),
  );
  writeFileSync(to, JSON.stringify({ ...map, sources }));
}

/** Where each package's `internal` entry is gathered, less its extension. The root package does not export these. */
function internalEntries(): Map<string, string> {
  const entries = new Map<string, string>();
  for (const { folder, manifest } of shippedPackages())
    for (const { subpath, stem } of entryPoints(manifest))
      if (subpath === "./internal")
        entries.set(`${manifest.name}/internal`, join(DIST, basename(folder), stem));
  return entries;
}

function renameImports(path: string, internals: Map<string, string>): void {
  const extension = /\.c[jt]s$/.test(path) ? "cjs" : "js";
  const renamed = (name: string): string => {
    const internal = internals.get(name);
    return internal
      ? `${relative(dirname(path), internal).replaceAll("\\", "/")}.${extension}`
      : name.slice(1);
  };
  const code = readFileSync(path, "utf8");
  writeFileSync(path, code.replace(/(?<=(?:from |import[ (]|require\()["'])@vl\/[\w/-]+/g, renamed));
}

function gatherBuilds(): void {
  rmSync(DIST, { recursive: true, force: true });
  for (const { folder } of shippedPackages()) {
    const built = join(folder, "dist");
    const gathered = join(DIST, basename(folder));
    cpSync(built, gathered, { recursive: true });
    for (const path of filesUnder(built).filter((file) => file.endsWith(".map")))
      moveSourceMap(path, join(gathered, relative(built, path)));
  }
  const internals = internalEntries();
  for (const path of filesUnder(DIST).filter((file) => /\.c?[jt]s$/.test(file)))
    renameImports(path, internals);
  writeFileSync(STAMP, "");
}

// pnpm runs this too, whenever it installs the workspace: for a developer, or on behalf of the lines above.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/") && !isPrepared()) {
  installAndBuild();
  gatherBuilds();
}
