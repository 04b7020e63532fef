// Packs every shipped package into tarballs/, or into the folder that is named.
import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative, resolve } from "node:path";
import { reachableFrom, withLinks } from "./links";
import { CORE, type Manifest, type Package, ROOT, readManifest, shippedPackages } from "./workspace";

const destination: string = resolve(process.argv[2] ?? join(ROOT, "tarballs"));
const packages: Package[] = shippedPackages();

function tarballOf({ name, version }: Manifest): string {
  return join(destination, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);
}

function unpack(manifest: Manifest, folder: string): void {
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-xzf", tarballOf(manifest), "-C", folder, "--strip-components=1"]);
}

function writeManifest(folder: string, manifest: object): void {
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}

function addManual(folder: string): void {
  for (const file of reachableFrom(join(ROOT, "README.md")))
    cpSync(file, join(folder, "manual", relative(ROOT, file)));
  // npm goes by this list when it bundles core into the command.
  const manifest = readManifest(folder);
  writeManifest(folder, { ...manifest, files: [...(manifest.files ?? []), "manual"] });
}

/** Core is installed beside every package, so its tarball carries the manual, and each README's links lead there. */
function linkToManual({ folder: source, manifest }: Package): void {
  const scratch = mkdtempSync(join(tmpdir(), "vl-pack-"));
  const folder = join(scratch, "package");
  const core = manifest.name === CORE ? "." : manifest.bin ? `node_modules/${CORE}` : "../core";
  const inManual = (target: string): string =>
    `${core}/manual/${relative(ROOT, join(source, target)).replaceAll("\\", "/")}`;
  try {
    unpack(manifest, folder);
    const readme = join(folder, "README.md");
    writeFileSync(readme, withLinks(readFileSync(readme, "utf8"), inManual));
    if (manifest.name === CORE) addManual(folder);
    execFileSync("tar", ["-czf", tarballOf(manifest), "-C", scratch, "package"]);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** Fills a folder with the tarballs of some packages and of all that they need, for one `npm install`. */
function gather(folder: string, names: string[]): void {
  rmSync(join(destination, folder), { recursive: true, force: true });
  const needed = new Set(names);
  for (const name of needed) {
    const manifest = packages.find((each) => each.manifest.name === name)?.manifest;
    if (!manifest) continue;
    for (const dependency of Object.keys(manifest.dependencies ?? {})) needed.add(dependency);
    cpSync(tarballOf(manifest), join(destination, folder, basename(tarballOf(manifest))));
  }
}

/** npm takes a bundled package's dependencies to be bundled too, so those from the registry must move to the command. */
function moveForeignDependencies(folder: string, command: Manifest): void {
  const manifest = readManifest(folder);
  for (const kind of ["dependencies", "optionalDependencies"] as const) {
    for (const [name, range] of Object.entries(manifest[kind] ?? {})) {
      if (name.startsWith("@vl/")) continue;
      command[kind] = { ...command[kind], [name]: range };
      delete manifest[kind]?.[name];
    }
  }
  writeManifest(folder, manifest);
}

/** Puts the libraries inside a command's tarball, so that installing it alone asks no registry for them. */
function bundleLibraries(command: Manifest): void {
  const folder = mkdtempSync(join(tmpdir(), "vl-pack-"));
  const libraries = packages
    .map(({ manifest }) => manifest)
    .filter(({ name }) => command.dependencies?.[name]);
  try {
    unpack(command, folder);
    const manifest = readManifest(folder);
    for (const library of libraries) {
      const bundled = join(folder, "node_modules", library.name);
      unpack(library, bundled);
      moveForeignDependencies(bundled, manifest);
    }
    writeManifest(folder, { ...manifest, bundleDependencies: libraries.map(({ name }) => name) });
    const env = { ...process.env, npm_config_pack_destination: destination };
    execSync("npm pack --loglevel=error", { cwd: folder, env });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

mkdirSync(destination, { recursive: true });
// A pattern such as vl-core-*.tgz must match one version.
for (const name of readdirSync(destination).filter((each) => /^vl-.*\.tgz$/.test(each)))
  rmSync(join(destination, name));

const pnpm: string = join(ROOT, "node_modules/pnpm/bin/pnpm.cjs");
const filters: string[] = packages.map(({ manifest }) => `--filter=${manifest.name}`);
execFileSync(process.execPath, [pnpm, ...filters, "pack", "--pack-destination", destination], {
  cwd: ROOT,
  encoding: "utf8",
});
for (const each of packages) linkToManual(each);
for (const { manifest } of packages) {
  if (manifest.bin) bundleLibraries(manifest);
  console.log(tarballOf(manifest));
}
gather("for-node", ["@vl/jobs", "@vl/node"]);
gather("for-browsers", ["@vl/jobs", "@vl/browser"]);
