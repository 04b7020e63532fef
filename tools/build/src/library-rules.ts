import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { MOST_POSITIONAL } from "./kernel-bindings";
import { CORE, filesUnder, type Manifest, readManifest } from "./workspace";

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
    .flatMap(filesUnder)
    .filter((file) => /\.[cm]?[jt]s$/.test(file) && !dirname(file).endsWith("generated"));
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

/** Core drives the kernel code that it shares, so a library must meet no core but the one that it was built with. */
function looseCore({ dependencies }: Manifest): string[] {
  const range = dependencies?.[CORE];
  return range && range !== "workspace:*" ? [`package.json asks for ${CORE} ${range}, not workspace:*`] : [];
}

function longCalls(folder: string): string[] {
  return sourceFiles(folder).flatMap((file) => {
    const faults: string[] = [];
    const visit = (node: ts.Node): void => {
      if (ts.isCallExpression(node) && node.arguments.length > MOST_POSITIONAL) {
        const name = /\bexports\.(\w+)$/.exec(node.expression.getText())?.[1];
        if (name) faults.push(`${relative(folder, file)} calls ${name} without its named fields`);
      }
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true));
    return faults;
  });
}

function missingParts(folder: string): string[] {
  const parts = ["README.md", "src/index.ts", "kernel/index.ts", "test"];
  return parts.filter((part) => !existsSync(join(folder, part))).map((part) => `${part} is missing`);
}

/** The ways in which a library departs from the common shape or reaches beyond @vl/core. */
export function libraryFaults(folder: string): string[] {
  const manifest = readManifest(folder);
  return [
    foreignDependencies(manifest),
    looseCore(manifest),
    foreignImports(folder),
    longCalls(folder),
    missingParts(folder),
  ]
    .flat()
    .map((fault) => `${manifest.name}: ${fault}`);
}
