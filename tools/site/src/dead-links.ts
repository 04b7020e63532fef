import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { filesUnder } from "../../build/src/workspace";

function valuesOf(attributes: string, html: string): string[] {
  return [...html.matchAll(new RegExp(`<[a-z][^<>]*? (?:${attributes})="([^"]*)"`, "g"))].map(
    ([, value]) => value,
  );
}

/** A message for each link in a folder's pages whose file or anchor does not exist. Links to the web are not followed. */
export function deadLinks(folder: string): string[] {
  const paths = filesUnder(folder).filter((path) => path.endsWith(".html"));
  const pages = new Map(paths.map((path) => [path, readFileSync(path, "utf8")]));
  const anchors = new Map([...pages].map(([path, html]) => [path, new Set(valuesOf("id", html))]));

  const isDead = ({ href, protocol, hash }: URL): boolean => {
    if (protocol !== "file:") return false;
    const target = fileURLToPath(href);
    if (!existsSync(target)) return true;
    return hash !== "" && anchors.get(target)?.has(decodeURIComponent(hash.slice(1))) === false;
  };
  return [...pages].flatMap(([path, html]) =>
    valuesOf("href|src", html)
      .filter((link) => isDead(new URL(link, pathToFileURL(path))))
      .map((link) => `${relative(folder, path)} has a dead link to ${link}.`),
  );
}
