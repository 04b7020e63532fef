import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../..", import.meta.url));

export interface Manifest {
  name: string;
  version: string;
  exports: Record<string, string | { import?: { default: string } }>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

export function libraryFolders(): string[] {
  const packages = join(ROOT, "packages");
  return readdirSync(packages, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => join(packages, entry.name));
}

/** Each code entry of a library: its subpath in `exports`, and its path under src/ and dist/ less the extension. */
export function entryPoints(manifest: Manifest): { subpath: string; stem: string }[] {
  return Object.entries(manifest.exports).flatMap(([subpath, target]) =>
    typeof target === "object" && target.import
      ? [{ subpath, stem: target.import.default.replace(/^\.\/dist\/|\.js$/g, "") }]
      : [],
  );
}
