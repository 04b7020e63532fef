import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The files that a Markdown page links to or shows. */
export function linksOf(page) {
  const prose = readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");
  return [...prose.matchAll(/(?:\]\(|(?:src|href)=")([^)"#]+)/g)]
    .map(([, target]) => target)
    .filter((target) => !target.includes("://"))
    .map((target) => join(dirname(page), target));
}

/** Every file that a reader can reach from a page, whether it is there or not. */
export function reachableFrom(page) {
  const files = new Set([page]);
  for (const file of files) {
    if (file.endsWith(".md") && existsSync(file)) for (const link of linksOf(file)) files.add(link);
  }
  return [...files];
}
