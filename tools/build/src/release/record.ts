// The record of what has been released, in released/: each package's builds and its surface.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { CORE, digestOf, filesUnder, type Package } from "../workspace";
import { brokenFacts, surfaceOf } from "./surface";

export interface Release {
  /** A digest of its JavaScript and WebAssembly. */
  code: string;
  /** The versions of core that it installs with. */
  core?: string;
}

/** By package, and then by version. */
export type Releases = Record<string, Record<string, Release>>;

export function codeDigest({ folder }: Package): string {
  const files = filesUnder(join(folder, "dist")).filter((file) => /\.(c?js|wasm)$/.test(file));
  const named = files.flatMap((file) => [relative(folder, file).replaceAll("\\", "/"), readFileSync(file)]);
  return digestOf(named).slice(0, 16);
}

function surfacePath(records: string, { folder }: Package): string {
  return join(records, `${basename(folder)}.txt`);
}

export function readSurface(records: string, shipped: Package): string[] {
  const path = surfacePath(records, shipped);
  return existsSync(path) ? readFileSync(path, "utf8").trimEnd().split(/\r?\n/) : [];
}

export function readReleases(records: string): Releases {
  const path = join(records, "builds.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
}

/** Adds the built packages whose versions are new. What is recorded already is never changed. */
export function recordReleases(records: string, packages: Package[]): void {
  mkdirSync(records, { recursive: true });
  const releases = readReleases(records);
  const coreVersion = packages.find(({ manifest }) => manifest.name === CORE)?.manifest.version;
  for (const shipped of packages) {
    const { name, version, dependencies } = shipped.manifest;
    if (releases[name]?.[version]) continue;
    const core = dependencies?.[CORE]?.replace(
      /^workspace:(?:\*|([~^]))$/,
      (_, sign = "") => sign + coreVersion,
    );
    releases[name] = { ...releases[name], [version]: { code: codeDigest(shipped), core } };
    const old = readSurface(records, shipped);
    const facts = [...old, ...brokenFacts(surfaceOf(shipped), old)].sort();
    writeFileSync(surfacePath(records, shipped), `${facts.join("\n")}\n`);
  }
  writeFileSync(join(records, "builds.json"), `${JSON.stringify(releases, null, 2)}\n`);
}
