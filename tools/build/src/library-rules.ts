import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { type Manifest, readManifest } from "./workspace";

const CORE = "@vl/core";

function foreignDependencies(manifest: Manifest): string[] {
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = manifest;
  return Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies, ...optionalDependencies })
    .filter((name) => name !== CORE || manifest.name === CORE)
    .map((name) => `package.json depends on ${name}`);
}

function sourceFiles(folder: string): string[] {
  return ["src", "kernel"]
    .map((part) => join(folder, part))
    .filter(existsSync)
    .flatMap((part) =>
      readdirSync(part, { recursive: true, encoding: "utf8" }).map((name) => join(part, name)),
    )
    .filter((file) => /\.[cm]?[jt]s$/.test(file));
}

function isAllowedImport(specifier: string, file: string, folder: string): boolean {
  if (!specifier.startsWith(".")) return specifier === CORE || specifier.startsWith(`${CORE}/`);
  const path = relative(folder, resolve(dirname(file), specifier));
  return !path.startsWith("..") && !path.startsWith("node_modules");
}

function foreignImports(folder: string): string[] {
  return sourceFiles(folder).flatMap((file) =>
    ts
      .preProcessFile(readFileSync(file, "utf8"), true, true)
      .importedFiles.filter(({ fileName }) => !isAllowedImport(fileName, file, folder))
      .map(({ fileName }) => `${relative(folder, file)} imports ${fileName}`),
  );
}

function missingParts(folder: string): string[] {
  const parts = ["README.md", "src/index.ts", "kernel/index.ts", "test"];
  return parts.filter((part) => !existsSync(join(folder, part))).map((part) => `${part} is missing`);
}

/** The ways in which a library departs from the common shape or reaches beyond @vl/core. */
export function libraryFaults(folder: string): string[] {
  const manifest = readManifest(folder);
  return [...foreignDependencies(manifest), ...foreignImports(folder), ...missingParts(folder)].map(
    (fault) => `${manifest.name}: ${fault}`,
  );
}
