/// <reference types="vite/client" />
// The code and the install line of a view, both read from the project's own files.
import type { Settings } from "./screens/types";

const SOURCES: Record<string, string> = import.meta.glob("./{views,recipes}/*.ts", {
  query: "?raw",
  import: "default",
  eager: true,
});
const MANIFESTS: Record<string, { name: string; dependencies?: Record<string, string> }> = import.meta.glob(
  ["../../../packages/*/package.json", "../../browser/package.json"],
  { import: "default", eager: true },
);

// What a view's code may use without declaring it.
const GIVEN = {
  context: "const image = await readImage(context.canvas);",
  signal: "const { signal } = new AbortController();",
  onProgress: "const onProgress = console.log;",
};

function linesOf(id: string): string[] {
  return (SOURCES[`./views/${id}.ts`] ?? SOURCES[`./recipes/${id}.ts`]).split(/\r?\n/);
}

function importsOf(id: string): string[] {
  const own = linesOf(id).filter((line) => /^import \{.*"@vl\//.test(line));
  if (!bodyOf(id).includes("context")) return own;
  const drawing = own.find((line) => line.includes("@vl/browser"));
  const reading = drawing?.replace(" }", ", readImage }") ?? 'import { readImage } from "@vl/browser";';
  return [reading, ...own.filter((line) => line !== drawing)];
}

/** The bodies of a file's functions. */
function bodyOf(id: string): string {
  const source = linesOf(id).join("\n");
  return [...source.matchAll(/^\S.* \{\n((?: {2}.*\n)+)\}/gm)]
    .flatMap(([, body]) => body.trimEnd().split("\n"))
    .filter((line) => !/^ {2}(computed\(|return )/.test(line))
    .map((line) => line.slice(2))
    .join("\n");
}

/** The code that reproduces a view, cut from the very source that computes it. */
export function snippetOf(id: string, options: Settings): string {
  const body = bodyOf(id);
  const settings = Object.entries(options).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  const given = Object.entries({ ...GIVEN, options: `const options = { ${settings.join(", ")} };` });
  return [
    ...importsOf(id),
    "",
    ...given.flatMap(([name, line]) => (body.includes(name) ? [line] : [])),
    body,
  ].join("\n");
}

export function installLineOf(id: string): string {
  const needed = new Set(importsOf(id).map((line) => line.split('"')[1]));
  if (needed.has("@vl/jobs")) return "npm install ../vl/tarballs/for-browsers/*.tgz";
  for (const wanted of needed) {
    const manifest = Object.values(MANIFESTS).find(({ name }) => name === wanted);
    for (const name of Object.keys(manifest?.dependencies ?? {})) needed.add(name);
  }
  const names = [...needed].map((name) => name.replace("@vl/", "")).sort();
  return `npm install ../vl/tarballs/vl-{${names.join(",")}}-*.tgz`;
}
