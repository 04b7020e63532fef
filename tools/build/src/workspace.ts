import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../..", import.meta.url));
export const CORE = "@vl/core";

export interface Manifest {
  name: string;
  version: string;
  private?: boolean;
  files?: string[];
  bin?: Record<string, string>;
  exports?: Record<string, string | { import?: { default: string } }>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

export interface Package {
  folder: string;
  manifest: Manifest;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

function foldersIn(parent: string): string[] {
  return readdirSync(parent, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => join(parent, entry.name))
    .sort();
}

export function libraryFolders(root: string = ROOT): string[] {
  return foldersIn(join(root, "packages"));
}

/** The packages that users install, each after those that it depends on. */
export function shippedPackages(root: string = ROOT): Package[] {
  const rank = ({ manifest }: Package): number => (manifest.name === CORE ? 0 : manifest.bin ? 2 : 1);
  return [...libraryFolders(root), ...foldersIn(join(root, "tools"))]
    .map((folder) => ({ folder, manifest: readManifest(folder) }))
    .filter(({ manifest }) => !manifest.private)
    .sort((a, b) => rank(a) - rank(b));
}

/** The files in a folder at any depth, in order. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export function digestOf(contents: (string | Uint8Array)[]): string {
  return contents.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}

export function writeGenerated({ folder }: Package, name: string, code: string): void {
  mkdirSync(join(folder, "src/generated"), { recursive: true });
  writeFileSync(join(folder, "src/generated", `${name}.ts`), `// Written by the build.\n${code}`);
}

/** Each code entry of a library: its subpath in `exports`, and its path under src/ and dist/ less the extension. */
export function entryPoints(manifest: Manifest): { subpath: string; stem: string }[] {
  return Object.entries(manifest.exports ?? {}).flatMap(([subpath, target]) =>
    typeof target === "object" && target.import
      ? [{ subpath, stem: target.import.default.replace(/^\.\/dist\/|\.js$/g, "") }]
      : [],
  );
}
