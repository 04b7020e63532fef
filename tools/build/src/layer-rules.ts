// Imports run downwards: between the files and folders at the top of a tool's src/.
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import { filesUnder } from "./workspace";

/** The file or folder directly under `src` that holds `path`. */
function partOf(src: string, path: string): string {
  return relative(src, path).split(sep)[0].replace(/\.ts$/, "");
}

function importsBetweenParts(src: string): Map<string, Set<string>> {
  const graph = new Map<string, Set<string>>();
  for (const file of filesUnder(src)) {
    const from = partOf(src, file);
    if (from === "generated" || !file.endsWith(".ts")) continue;
    const imported = ts
      .preProcessFile(readFileSync(file, "utf8"), true, true)
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => partOf(src, resolve(dirname(file), fileName)));
    graph.set(from, new Set([...(graph.get(from) ?? []), ...imported.filter((to) => to !== from)]));
  }
  return graph;
}

/** Each circle of imports among the top-level parts of a package's source. */
export function importCircles(folder: string): string[] {
  const graph = importsBetweenParts(join(folder, "src"));
  const circles: string[] = [];
  const finished = new Set<string>();
  const visit = (part: string, trail: string[]): void => {
    if (trail.includes(part)) circles.push([...trail.slice(trail.indexOf(part)), part].join(" → "));
    else if (!finished.has(part)) {
      for (const next of graph.get(part) ?? []) visit(next, [...trail, part]);
      finished.add(part);
    }
  };
  for (const part of graph.keys()) visit(part, []);
  return circles;
}
