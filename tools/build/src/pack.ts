// Packs every shipped package into tarballs/, or into the folder that is named.
import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { type Manifest, type Package, ROOT, readManifest, shippedPackages } from "./workspace";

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
for (const { manifest } of packages) {
  if (manifest.bin) bundleLibraries(manifest);
  console.log(tarballOf(manifest));
}
