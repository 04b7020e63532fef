import { stat } from "node:fs/promises";
import { basename, normalize, relative, sep } from "node:path";
import { checkOptionNames, reject } from "@vl/core/authoring";
import { pathsOf, warningOption } from "./arguments";
import { about } from "./faults";
import { onDisk } from "./files/names";
import { imagesInFolder } from "./images/find";
import type { ImageFilesOptions, PathLike } from "./types";

/** Tests a path that was found under `root`. */
type Exclusion = (root: string, path: string) => boolean;

export async function exclusionOf(exclude: ImageFilesOptions["exclude"] = []): Promise<Exclusion> {
  const globs = typeof exclude === "string" ? [exclude] : exclude;
  if (!Array.isArray(globs) || globs.some((glob) => typeof glob !== "string" || glob === ""))
    reject("INVALID_OPTION", "exclude", "a glob, or an array of globs", exclude);
  if (globs.length === 0) return () => false;
  const { default: picomatch } = await import("picomatch");
  const patterns = globs.map((glob) => glob.replace(/(?<=.)\/+$/, "").normalize());
  const matches = picomatch(patterns, { dot: true, nonegate: true });
  return (root, path) =>
    [basename(path), relative(root, path), normalize(path)].some((form) =>
      matches(form.replaceAll(sep, "/").normalize()),
    );
}

/**
 * The image files among `paths`: each file as it is, and each folder's images at any depth, in a file manager's
 * order. Hidden files are left out, and so are housekeeping folders such as `@eaDir` and `#recycle`.
 * @example for (const path of await imageFiles("photos", { exclude: ["drafts"] })) console.log(path);
 */
export async function imageFiles(
  paths: PathLike | readonly PathLike[],
  options: ImageFilesOptions = {},
): Promise<string[]> {
  const roots = pathsOf(paths);
  checkOptionNames(options, ["exclude", "onWarning"]);
  const warn = warningOption(options);
  const excludes = await exclusionOf(options.exclude);
  const listOne = async (root: string): Promise<string[]> => {
    const isExcluded = (path: string): boolean => excludes(root, path);
    if ((await stat(onDisk(root))).isDirectory())
      return imagesInFolder(root, { onUnreadable: warn, isExcluded }, warn);
    return isExcluded(root) ? [] : [root];
  };
  const lists: string[][] = [];
  for (const root of roots) lists.push(await about(root, () => listOne(root)));
  return [...new Set(lists.flat())];
}
