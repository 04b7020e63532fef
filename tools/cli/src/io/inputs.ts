// Turns the paths on the command line into files.

import { relative } from "node:path";
import { causeOf, exclusionOf, imagesInFolder, isFolder, type Walk } from "@vl/node/internal";
import { reportFailure, warn } from "../failure";
import { baseName } from "./patterns";

export interface Input {
  path: string;
  /** What % stands for in its outputs' names. */
  name: string;
}

export function inputOf(path: string): Input {
  return { path, name: baseName(path.replace(/(?<=.)[/\\]+$/, "")) };
}

/** A subfolder that cannot be listed fails the command, after the rest has been done. */
export const WALK: Walk = { onUnreadable: reportFailure };

export async function imagesIn(folder: string, isExcluded?: Walk["isExcluded"]): Promise<string[]> {
  const images = await imagesInFolder(folder, { ...WALK, isExcluded }, warn);
  if (images.length === 0 && !isExcluded) throw new Error("there are no images in this directory");
  return images;
}

function countNames(inputs: Input[]): (input: Input) => number {
  const counts = new Map<string, number>();
  for (const { name } of inputs) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  return ({ name }) => counts.get(name.toLowerCase()) ?? 0;
}

/** Each file as it is, and each folder's images. Those that share a name are told apart by their paths. */
export async function findImages(paths: readonly string[], exclude?: string[]): Promise<Input[]> {
  const excludes = exclude && (await exclusionOf(exclude));
  const inputs: Input[] = [];
  const folderOf = new Map<Input, string>();
  for (const path of paths) {
    const isExcluded = excludes && ((found: string): boolean => excludes(path, found));
    if (!(await isFolder(path))) {
      if (!isExcluded?.(path)) inputs.push(inputOf(path));
      continue;
    }
    for (const image of (await imagesIn(path, isExcluded).catch((error) =>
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
