// Turns the paths on the command line into files.
import { readdir, realpath, stat } from "node:fs/promises";
import { join, relative } from "node:path";
import { causeOf, reportFailure, warn } from "../failure";
import { IMAGE_NAME, UNREAD_IMAGE_NAME } from "../images/formats";
import { counted } from "../report";
import { baseName } from "./patterns";

export interface Input {
  path: string;
  /** What % stands for in its outputs' names. */
  name: string;
}

export function inputOf(path: string): Input {
  return { path, name: baseName(path.replace(/(?<=.)[/\\]+$/, "")) };
}

/** As a file manager orders names: slice 2 before slice 10. */
export const byName: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true }).compare;

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

/** The files in a folder, to any depth and in order, but for hidden ones. */
export async function filesIn(folder: string, seen: Set<string> = new Set()): Promise<string[]> {
  const real = await realpath(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  const entries = await readdir(folder, { withFileTypes: true });
  const files: string[][] = [];
  for (const entry of entries
    .filter(({ name }) => !name.startsWith("."))
    .sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() || (entry.isSymbolicLink() && (await isFolder(path)))) {
      const below = await filesIn(path, seen).catch((error) => reportFailure(`${path}: ${causeOf(error)}`));
      files.push(below ?? []);
    } else if (entry.isFile() || entry.isSymbolicLink()) {
      files.push([path]);
    }
  }
  return files.flat();
}

export async function imagesIn(folder: string): Promise<string[]> {
  const files = await filesIn(folder);
  const unread = files.filter((path) => UNREAD_IMAGE_NAME.test(path));
  if (unread.length > 0)
    warn(
      `${folder}: passed over ${counted(unread.length, "file")} in unsupported formats, such as ${unread[0]}`,
    );
  const images = files.filter((path) => IMAGE_NAME.test(path));
  if (images.length === 0) throw new Error("there are no images in this directory");
  return images;
}

function countNames(inputs: Input[]): (input: Input) => number {
  const counts = new Map<string, number>();
  for (const { name } of inputs) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  return ({ name }) => counts.get(name.toLowerCase()) ?? 0;
}

/** Each file as it is, and each folder's images. Those that share a name are told apart by their paths. */
export async function findImages(paths: readonly string[]): Promise<Input[]> {
  const inputs: Input[] = [];
  const folderOf = new Map<Input, string>();
  for (const path of paths) {
    if (!(await isFolder(path))) {
      inputs.push(inputOf(path));
      continue;
    }
    for (const image of (await imagesIn(path).catch((error) =>
      reportFailure(`${path}: ${causeOf(error)}`),
    )) ?? []) {
      inputs.push(inputOf(image));
      folderOf.set(inputs[inputs.length - 1], path);
    }
  }
  for (const isWhole of [false, true]) {
    const countOf = countNames(inputs);
    for (const [input, folder] of [...folderOf].filter(([each]) => countOf(each) > 1))
      input.name = (isWhole ? input.path : relative(folder, input.path))
        .replace(/[/\\.]+/g, "-")
        .replace(/^-/, "");
  }
  return inputs;
}
