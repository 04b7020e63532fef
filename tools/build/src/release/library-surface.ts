// What a library's declarations promise, as one fact a line.
import { join } from "node:path";
import ts from "typescript";
import { entryPoints, type Package } from "../workspace";

/** Whether a value comes from the caller or goes to it. */
type Way = "takes" | "gives";

const MOST_STEPS = 6;
/** Only vl's own packages import this subpath, at an exact version, so it promises nothing. */
const INTERNAL = "./internal";

function isBuiltIn(type: ts.Type): boolean {
  return (type.symbol?.declarations ?? []).some(
    (each) => each.getSourceFile().hasNoDefaultLib && !ts.isMappedTypeNode(each),
  );
}

function isPublic({ valueDeclaration, declarations = [] }: ts.Symbol): boolean {
  if (declarations.some((each) => each.getSourceFile().hasNoDefaultLib)) return false;
  return !valueDeclaration || !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private);
}

function factsOf(checker: ts.TypeChecker, root: ts.Type, rootPath: string, rootWay: Way): string[] {
  const facts: string[] = [];
  const isOptional = (symbol: ts.Symbol): boolean => (symbol.flags & ts.SymbolFlags.Optional) !== 0;

  const visitCall = (signature: ts.Signature, path: string, way: Way, steps: number): void => {
    const needed = signature.parameters.flatMap(({ valueDeclaration }, index) =>
      valueDeclaration && checker.isOptionalParameter(valueDeclaration as ts.ParameterDeclaration)
        ? []
        : [index],
    );
    if (way === "gives") facts.push(`${path}() needs {${needed}}`);
    for (const [index, parameter] of signature.parameters.entries())
      visit(
        checker.getTypeOfSymbol(parameter),
        `${path}(${index})`,
        way === "gives" ? "takes" : "gives",
        steps + 1,
      );
    visit(signature.getReturnType(), `${path}()`, way, steps + 1);
  };

  /** Goes into an object, and gives the name of what it is. */
  const kindOf = (type: ts.Type, path: string, way: Way, steps: number): string => {
    if (type.flags & ts.TypeFlags.TypeParameter) {
      const constraint = type.getConstraint();
      if (constraint && steps < MOST_STEPS) visit(constraint, `${path}<>`, way, steps + 1);
      return "generic";
    }
    if (type.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.Index)) return "generic";
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return checker.typeToString(type);
    const name = checker.isTupleType(type) ? "Tuple" : (type.symbol?.name ?? "");
    if (checker.isTupleType(type) || isBuiltIn(type)) {
      const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
      const [item] = isReference ? checker.getTypeArguments(type as ts.TypeReference) : [];
      if (item && !/\d\w*Array$/.test(name)) visit(item, `${path}[]`, way, steps + 1);
      return name;
    }
    if (steps > 0 && type.symbol?.flags & ts.SymbolFlags.Class) return name;
    if (steps >= MOST_STEPS) return "object";
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    for (const signature of signatures) visitCall(signature, path, way, steps);
    const fields = type
      .getProperties()
      .filter((field) => isPublic(field) && !/^(__@|prototype$)/.test(field.name));
    if (way === "takes" && signatures.length === 0)
      facts.push(
        `${path} needs {${fields
          .filter((field) => !isOptional(field))
          .map((field) => field.name)
          .sort()}}`,
      );
    for (const field of fields)
      visit(checker.getTypeOfSymbol(field), `${path}.${field.name}`, way, steps + 1);
    return signatures.length > 0 ? "function" : "object";
  };

  const visit = (type: ts.Type, path: string, way: Way, steps: number): void => {
    const kinds = (type.isUnion() ? type.types : [type]).map((member) => kindOf(member, path, way, steps));
    facts.push(`${path} ${way} {${[...new Set(kinds)].sort()}}`);
  };

  visit(root, rootPath, rootWay, 0);
  return facts;
}

export function librarySurface({ folder, manifest }: Package): string[] {
  const entries = entryPoints(manifest)
    .filter(({ subpath }) => subpath !== INTERNAL)
    .map(({ subpath, stem }) => ({
      subpath,
      path: join(folder, "dist", `${stem}.d.ts`),
    }));
  const program = ts.createProgram(
    entries.map(({ path }) => path),
    { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const facts = entries.flatMap(({ subpath, path }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path) as ts.SourceFile) as ts.Symbol;
    return checker.getExportsOfModule(module).flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${subpath} ${exported.name}`;
      const isValue =
        symbol.flags & ts.SymbolFlags.Value && !exported.declarations?.some(ts.isTypeOnlyExportDeclaration);
      // A type may gain optional fields and members, as an input may. Where it is a result, that is recorded too.
      const way = symbol.flags & ts.SymbolFlags.Class ? "gives" : "takes";
      return [
        ...(isValue ? factsOf(checker, checker.getTypeOfSymbol(symbol), name, "gives") : []),
        ...(symbol.flags & ts.SymbolFlags.Type
          ? factsOf(checker, checker.getDeclaredTypeOfSymbol(symbol), `${subpath} type ${exported.name}`, way)
          : []),
      ];
    });
  });
  const subpaths = Object.keys(manifest.exports ?? {}).filter((subpath) => subpath !== INTERNAL);
  return [...subpaths.map((subpath) => `${subpath} is exported`), ...facts];
}
