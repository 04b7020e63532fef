/// <reference types="vite/client" />
import type { Options } from "./views/types";

const SOURCES: Record<string, string> = import.meta.glob("./views/*.ts", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** The code that reproduces a view, cut from the very source that draws it. */
export function snippetOf(id: string, options: Options): string {
  const lines = SOURCES[`./views/${id}.ts`].split(/\r?\n/);
  const body = lines
    .filter((line) => line.startsWith("  ") && !line.includes("computed("))
    .map((line) => line.slice(2));
  const settings = Object.entries(options).map(([name, value]) => `${name}: ${value}`);
  return [
    ...lines.filter((line) => line.includes('"@vl/')),
    "",
    "const image = context.getImageData(0, 0, context.canvas.width, context.canvas.height);",
    `const options = { ${settings.join(", ")} };`,
    ...body,
  ].join("\n");
}
