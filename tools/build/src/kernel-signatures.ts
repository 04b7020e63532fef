// Reads the functions that a kernel file exports, from its source.
import { readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

export interface Signature {
  name: string;
  /** Its documentation comment, or nothing. */
  comment: string;
  parameters: { name: string; type: string }[];
  result: string;
}

const CORE_KERNEL = "@vl/core/kernel/";

function resolveImport(specifier: string, from: string): string {
  if (!specifier.startsWith(CORE_KERNEL)) return join(dirname(from), `${specifier}.ts`);
  const library = from.slice(0, from.search(/[/\\]kernel[/\\](?!.*[/\\]kernel[/\\])/));
  return realpathSync(join(library, "node_modules", `${specifier}.ts`));
}

function hostType(type: ts.TypeNode | undefined, where: string): string {
  const name = type?.getText();
  if (!name || ["v128", "i64", "u64"].includes(name))
    throw new Error(`${where} has the type ${name}, which cannot pass to or from JavaScript`);
  return { bool: "boolean", void: "void" }[name] ?? "number";
}

function signatureOf(declaration: ts.FunctionDeclaration, name: string): Signature {
  return {
    name,
    comment: ts.getJSDocCommentsAndTags(declaration).at(-1)?.getText() ?? "",
    parameters: declaration.parameters.map((parameter) => ({
      name: parameter.name.getText(),
      type: hostType(parameter.type, `${name}'s ${parameter.name.getText()}`),
    })),
    result: hostType(declaration.type, `${name}'s result`),
  };
}

/** Each name that a file declares or takes from another, and whether it exports it. */
function functionsOf(path: string): Map<string, { isExported: boolean; find(): ts.FunctionDeclaration }> {
  const file = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
  const functions: ReturnType<typeof functionsOf> = new Map();
  const sourceOf = (specifier: ts.Expression): typeof functions =>
    functionsOf(resolveImport((specifier as ts.StringLiteral).text, path));
  const link = (item: ts.ImportSpecifier | ts.ExportSpecifier, from?: ts.Expression): void => {
    const original = (item.propertyName ?? item.name).text;
    const local = functions.get(original);
    const find = (): ts.FunctionDeclaration => {
      const found = from ? sourceOf(from).get(original) : local;
      if (!found) throw new Error(`${path} exports ${original}, which is not a function`);
      return found.find();
    };
    functions.set(item.name.text, { isExported: ts.isExportSpecifier(item), find });
  };
  for (const statement of file.statements) {
    if (ts.isFunctionDeclaration(statement) && statement.name) {
      const isExported = (ts.getCombinedModifierFlags(statement) & ts.ModifierFlags.Export) !== 0;
      functions.set(statement.name.text, { isExported, find: () => statement });
    } else if (ts.isImportDeclaration(statement)) {
      const bindings = statement.importClause?.namedBindings;
      if (bindings && ts.isNamedImports(bindings))
        for (const item of bindings.elements) link(item, statement.moduleSpecifier);
    } else if (ts.isExportDeclaration(statement)) {
      const { exportClause, moduleSpecifier } = statement;
      if (exportClause && ts.isNamedExports(exportClause)) {
        for (const item of exportClause.elements) link(item, moduleSpecifier);
      } else if (moduleSpecifier) {
        for (const [name, entry] of sourceOf(moduleSpecifier))
          if (entry.isExported) functions.set(name, entry);
      }
    }
  }
  return functions;
}

export function kernelSignatures(path: string): Signature[] {
  return [...functionsOf(path)]
    .filter(([, { isExported }]) => isExported)
    .map(([name, { find }]) => signatureOf(find(), name));
}
