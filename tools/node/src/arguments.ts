// The checks that the public functions share.
import { fileURLToPath } from "node:url";
import { booleanOption, callbackOption, integerOption, kindOf, log, reject } from "@vl/core/authoring";
import type { Note } from "./faults";
import type { ReadOptions } from "./images/read";
import type { PathLike, ReadImageOptions, WarningOption } from "./types";

export const IMAGE_OPTION_NAMES = ["maxSide", "fast", "band", "background", "onWarning"] as const;

export function pathOf(name: string, path: PathLike, wanted = "a path or a file: URL"): string {
  const text = kindOf(path) === "URL" ? String(path) : path;
  if (typeof text !== "string" || text === "") reject("INVALID_INPUT", name, wanted, path);
  if (/^file:\/\//i.test(text)) {
    try {
      return fileURLToPath(text);
    } catch {
      reject("INVALID_INPUT", name, "the URL of a file on this machine", text);
    }
  }
  if (text !== path || /^https?:\/\//i.test(text))
    reject("INVALID_INPUT", name, wanted, text, "Fetch a remote file first.");
  return text;
}

export function pathsOf(paths: PathLike | readonly PathLike[]): string[] {
  if (!Array.isArray(paths)) return [pathOf("paths", paths as PathLike, "a path, or an array of paths")];
  return Array.from(paths, (path, index) => pathOf(`paths[${index}]`, path));
}

export function textOption(name: string, value: unknown): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  return reject("INVALID_OPTION", name, "a string", value);
}

export function warningOption({ onWarning }: WarningOption): Note {
  return callbackOption("onWarning", onWarning) ?? ((message) => log("warn", () => message));
}

export function imageOptions({
  maxSide = Infinity,
  fast = false,
  band,
  background,
}: ReadImageOptions): ReadOptions {
  return {
    maxSide: integerOption("maxSide", maxSide, 1, Infinity),
    isHasty: booleanOption("fast", fast),
    band: band === undefined ? undefined : integerOption("band", band, 1),
    background: textOption("background", background),
  };
}
