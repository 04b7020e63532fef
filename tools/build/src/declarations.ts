// Declarations, a file at a time. All source is annotated, so this needs no type checker.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import ts from "typescript";
import { entryPoints, type Package } from "./workspace";

const RELATIVE_IMPORT: RegExp = /(?<=from |import\()"(\.[^"]*)"/g;

function declare(path: string): string {
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(path, "utf8"), {
    fileName: path,
    compilerOptions: { strict: true, target: ts.ScriptTarget.ES2022 },
    reportDiagnostics: true,
  });
  const faults = diagnostics.map(({ file, start = 0, messageText }) => {
    const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    return `${path}:${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  if (faults.length > 0) throw new Error(faults.join("\n"));
  return outputText;
}

/** Writes a .d.ts and a .d.cts for each entry, and for each file that those lead to. */
export function writeDeclarations({ folder, manifest }: Package): void {
  const stems = new Set(entryPoints(manifest).map(({ stem }) => stem));
  for (const stem of stems) {
    const text = declare(join(folder, "src", `${stem}.ts`));
    const linked = (extension: string): string =>
      text.replace(RELATIVE_IMPORT, (_, specifier: string) => {
        const isFile = existsSync(join(folder, "src", dirname(stem), `${specifier}.ts`));
        const target = isFile ? specifier : `${specifier}/index`;
        stems.add(posix.join(dirname(stem), target));
        return `"${target}.${extension}"`;
      });
    mkdirSync(join(folder, "dist", dirname(stem)), { recursive: true });
    writeFileSync(join(folder, "dist", `${stem}.d.ts`), linked("js"));
    writeFileSync(join(folder, "dist", `${stem}.d.cts`), linked("cjs"));
  }
}
