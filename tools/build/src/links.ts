// The links between the manual's pages.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The target of a Markdown link or picture, less its anchor, unless it is on the web. */
const LOCAL_TARGET = /(?<=\]\()(?!\w+:)[^)#]+/g;

/** The files that a Markdown page links to or shows. */
export function linksOf(page: string): string[] {
  const prose = readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");
  return [...prose.matchAll(LOCAL_TARGET)].map(([target]) => join(dirname(page), target));
}

/** Every file that a reader can reach from a page, whether it is there or not. */
export function reachableFrom(page: string): string[] {
  const files = new Set([page]);
  for (const file of files) {
    if (file.endsWith(".md") && existsSync(file)) for (const link of linksOf(file)) files.add(link);
  }
  return [...files];
}

/** A page's text with each local link replaced. Code is left as it is. */
export function withLinks(text: string, replace: (target: string) => string): string {
  const parts = text.split(/(^```.*?^```)/ms);
  return parts.map((part) => (part.startsWith("```") ? part : part.replace(LOCAL_TARGET, replace))).join("");
}
