// Writes the TypeScript through which a library calls its kernel.
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { kernelSignatures, type Signature } from "./kernel-signatures";
import { CORE, type Package, writeGenerated } from "./workspace";

/** A kernel function with more parameters than this is called with named fields. */
export const MOST_POSITIONAL = 5;

/** The entries whose binaries are inlined, by the name of their `Kernel`: the parts, or else the whole. */
export function inlinedEntries({ folder }: Package): Record<string, string> {
  const parts = join(folder, "kernel/parts");
  if (!existsSync(parts)) return { kernel: "kernel/index.ts" };
  return Object.fromEntries(
    readdirSync(parts).map((file) => [`${basename(file, ".ts")}Kernel`, `kernel/parts/${file}`]),
  );
}

function fieldsOf({ parameters }: Signature): string {
  return parameters.map(({ name, type }) => `${name}: ${type}`).join(", ");
}

function namedCall(signature: Signature): string {
  const { name, comment, parameters, result } = signature;
  const values = parameters.map((parameter) => `fields.${parameter.name}`).join(", ");
  return `${comment}
export function ${name}(arena: Arena<Pick<Exports, "${name}">>, fields: { ${fieldsOf(signature)} }): ${result} {
  return arena.exports.${name}(${values});
}
`;
}

/** The interface `Exports`, and a function with named fields for each export that has many parameters. */
export function bindingsOf(signatures: Signature[]): string {
  const methods = signatures.map(
    (each) => `${each.comment}\n  ${each.name}(${fieldsOf(each)}): ${each.result};`,
  );
  const calls = signatures.filter(({ parameters }) => parameters.length > MOST_POSITIONAL).map(namedCall);
  return [`export interface Exports {\n${methods.join("\n")}\n}\n`, ...calls].join("");
}

function loadersOf(library: Package): string {
  const entries = Object.entries(inlinedEntries(library));
  const loaders = entries.map(([name, entry]) => {
    const names = kernelSignatures(join(library.folder, entry)).map((each) => `"${each.name}"`);
    const type = name === "kernel" ? "Exports" : `Pick<Exports, ${names.join(" | ")}>`;
    return `export type ${name[0].toUpperCase()}${name.slice(1)}Arena = Arena<${type}>;
export const ${name}: Kernel<${type}> = /* @__PURE__ */ new Kernel(KERNEL_ID, ${name}Code);\n`;
  });
  return `import { KERNEL_ID, ${entries.map(([name]) => `${name}Code`).join(", ")} } from "./binaries";
${loaders.join("")}
/** Uses a module compiled from \`${library.manifest.name}/kernel.wasm\`, on a host that forbids compiling from bytes. */
export function useKernel(module: WebAssembly.Module): void {
${entries.map(([name]) => `  ${name}.use(module);\n`).join("")}}
`;
}

/** Generates `kernel.ts`; and `<name>.ts` for each `kernel/<name>/index.ts`, which other kernels export in turn. */
export function generateBindings(library: Package): void {
  const kernel = join(library.folder, "kernel");
  const from = (file: string): string =>
    library.manifest.name === CORE ? `../authoring/${file}` : `${CORE}/authoring`;
  const bindings = (entry: string): string =>
    `import type { Arena } from "${from("arena")}";\n${bindingsOf(kernelSignatures(join(kernel, entry)))}`;
  writeGenerated(
    library,
    "kernel",
    `import { Kernel } from "${from("kernel")}";\n${bindings("index.ts")}${loadersOf(library)}`,
  );
  for (const name of readdirSync(kernel).filter((each) => existsSync(join(kernel, each, "index.ts"))))
    writeGenerated(library, name, bindings(`${name}/index.ts`));
}
