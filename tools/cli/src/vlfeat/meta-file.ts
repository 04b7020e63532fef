import { csvCell } from "@vl/node/internal";
import type { Output } from "../io/outputs";

/** The list of a run's files, as VLFeat writes it, or as JSON or CSV if its name says so. */
export function metaFile(
  path: string,
  command: string,
  entries: [key: string, name: string][],
  keyWidth = 0,
): Output {
  if (/\.json$/i.test(path)) return { path, contents: `${JSON.stringify(Object.fromEntries(entries))}\n` };
  if (/\.csv$/i.test(path))
    return { path, contents: entries.map(([key, name]) => `${key},${csvCell(name)}\n`) };
  return {
    path,
    contents: `<${command}\n${entries.map(([key, name]) => `  ${key.padEnd(keyWidth)} = '${name}'\n`).join("")}>\n`,
  };
}
