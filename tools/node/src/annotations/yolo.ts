// YOLO: a text file for each photo, with a class number and fractions of the photo on each row.

import { existsSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { invalidFile } from "../faults";
import type { Box } from "../types";
import { type AnnotatedPhoto, type Annotation, boxBetween, linesIn, numberIn, readText } from "./annotation";

const NAME_FILES = [
  "classes.txt",
  "obj.names",
  "classes.names",
  "_darknet.labels",
  "data.yaml",
  "dataset.yaml",
];
/** Rounding, and a box that crosses the edge, take a fraction a little past its range. */
const LARGEST_FRACTION = 1.5;

/** Whether a text file of an export is one of its lists or notes, rather than a photo's labels. */
export function isYoloList(path: string): boolean {
  return /^(classes|labels|train|val|valid|test|trainval|readme.*|license.*)\.txt$/i.test(basename(path));
}

/** The `names` of a data.yaml, as a list or by number, in brackets or on lines of their own. */
function namesInYaml(text: string): string[] {
  const [, bracketed, block = ""] =
    /^names:[ \t]*(?:[[{]([^\]}]*)|.*((?:\n(?:[ \t-].*)?)*))/m.exec(linesIn(text).join("\n")) ?? [];
  const items =
    bracketed?.split(",") ??
    block.split("\n").map((line) => line.replace(/(^|\s)#.*/, "").replace(/^\s*-/, ""));
  const names: string[] = [];
  for (const item of items.filter((each) => each.trim())) {
    const [, number = names.length, name] = /^(?:(\d{1,5}):)?\s*["']?(.*?)["']?$/s.exec(
      item.trim(),
    ) as RegExpExecArray;
    names[Number(number)] = name;
  }
  return names;
}

/** The class names that lie in a folder of labels, or up to two folders above it. */
export async function classNamesFor(folder: string): Promise<string[]> {
  const own = resolve(folder);
  const file = [own, dirname(own), dirname(dirname(own))]
    .flatMap((each) => NAME_FILES.map((name) => join(each, name)))
    .find(existsSync);
  if (!file) return [];
  const text = await readText(file);
  return file.endsWith(".yaml") ? namesInYaml(text) : linesIn(text).map((line) => line.trim());
}

/** A centre and a size, perhaps with a confidence after them; or the corners of a polygon. */
function boxOf(values: number[], row: string): Box {
  if (values.length === 4 || values.length === 5) {
    const [centreX, centreY, width, height] = values;
    return { x: centreX - width / 2, y: centreY - height / 2, width, height };
  }
  if (values.length < 6 || values.length % 2 === 1)
    throw invalidFile(
      `${row} has ${values.length + 1} values, where YOLO has a class, the centre's x and y, a width and a height`,
    );
  const [xs, ys] = [0, 1].map((axis) => values.filter((_, at) => at % 2 === axis).sort((a, b) => a - b));
  return boxBetween(xs[0], ys[0], xs[xs.length - 1], ys[ys.length - 1]);
}

export function readYolo(path: string, text: string, classNames: string[]): AnnotatedPhoto[] {
  const annotations = linesIn(text).flatMap((line, index): Annotation[] => {
    const content = line.replace(/#.*/, "").trim();
    if (content === "") return [];
    const row = `row ${index + 1}`;
    const [first, ...words] = content.split(/\s/.test(content) ? /,?\s+/ : ",");
    const id = numberIn(first, `${row}: the class`);
    const values = words.map((word, at) => numberIn(word, `${row}: value ${at + 2}`));
    const box = boxOf(values, row);
    if (!Number.isInteger(id) || id < 0)
      throw invalidFile(`${row}: the class is ${first}, which is not a whole number from 0`);
    const large = values
      .slice(0, values.length === 5 ? 4 : undefined)
      .find((value) => Math.abs(value) > LARGEST_FRACTION);
    if (large !== undefined)
      throw invalidFile(
        `${row}: ${large} looks like pixels, but YOLO has fractions from 0 to 1; divide by the photo's width and height`,
      );
    return [
      { box, label: classNames[id] || `${id}`, classId: `${id}`, isIgnored: false, where: `${path}: ${row}` },
    ];
  });
  return [{ source: path, where: path, names: [parse(path).name], isRelative: true, annotations }];
}
