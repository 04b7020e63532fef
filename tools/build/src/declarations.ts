// Declarations, a file at a time. All source is annotated, so this needs no type checker.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import ts from "typescript";
import { entryPoints, type Package } from "./workspace";

const RELATIVE_IMPORT: RegExp = /(?<=from |import\()"(\.[^"]*)"/g;
// Without a type checker, the compiler declares a static method named by a symbol twice: first as a property.
const DOUBLED_MEMBER: RegExp = /^ *(static \[Symbol\.\w+\]): .*(?=[\s\S]*\1\()/gm;
const MAP_COMMENT: RegExp = /^\/\/# sourceMappingURL=.*/m;

function declare(path: string): { text: string; map: object } {
  const {
    outputText,
    sourceMapText = "{}",
    diagnostics = [],
  } = ts.transpileDeclaration(readFileSync(path, "utf8"), {
    fileName: path,
    compilerOptions: {
      strict: true,
      stripInternal: true,
      declarationMap: true,
      target: ts.ScriptTarget.ES2022,
    },
    reportDiagnostics: true,
  });
  const faults = diagnostics.map(({ file, start = 0, messageText }) => {
    const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    return `${path}:${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  if (faults.length > 0) throw new Error(faults.join("\n"));
  return {
    text: outputText.replace(DOUBLED_MEMBER, "").replace(MAP_COMMENT, ""),
    map: JSON.parse(sourceMapText),
  };
}

/** Writes a .d.ts and a .d.cts, with their maps, for each entry, and for each file that those lead to. */
export function writeDeclarations({ folder, manifest }: Package): void {
  const stems = new Set(entryPoints(manifest).map(({ stem }) => stem));
  for (const stem of stems) {
    const { text, map } = declare(join(folder, "src", `${stem}.ts`));
    const linked = (extension: string): string =>
      text.replace(RELATIVE_IMPORT, (_, specifier: string) => {
        const isFile = existsSync(join(folder, "src", dirname(stem), `${specifier}.ts`));
        const target = isFile ? specifier : `${specifier}/index`;
        stems.add(posix.join(dirname(stem), target));
        return `"${target}.${extension}"`;
      });
    mkdirSync(join(folder, "dist", dirname(stem)), { recursive: true });
    const sources = [posix.relative(posix.dirname(`dist/${stem}`), `src/${stem}.ts`)];
    for (const [code, types] of Object.entries({ js: "d.ts", cjs: "d.cts" })) {
      const path = join(folder, "dist", `${stem}.${types}`);
      const file = basename(path);
      writeFileSync(path, `${linked(code)}//# sourceMappingURL=${file}.map\n`);
      writeFileSync(`${path}.map`, JSON.stringify({ ...map, file, sources }));
    }
  }
}
