// Photos with a label each: in a folder for each label, or listed in a CSV file.
import { readdir } from "node:fs/promises";
import { dirname, isAbsolute, join, sep } from "node:path";
import { checkOptionNames, choiceOption } from "@vl/core/authoring";
import { pathOf, warningOption } from "./arguments";
import { RowSplitter } from "./arrays/csv-cells";
import { about, invalidFile, type Note } from "./faults";
import { isFolder, subfoldersOf } from "./files/folders";
import { statsOf } from "./files/paths";
import { linesIn, readText } from "./files/text";
import { imagesInFolder } from "./images/find";
import { IMAGE_NAME } from "./images/formats";
import type { LabelledFile, LabelledFilesOptions, PathLike } from "./types";
import { counted } from "./wording";

type Split = NonNullable<LabelledFilesOptions["split"]>;

const TRAINING: RegExp = /^(seg_)?train(ing)?([ _-]?(set|data|images))?$/i;
const TESTING: RegExp = /^(seg_)?test(ing)?([ _-]?(set|data|images))?$/i;
const VALIDATION: RegExp = /^(val|valid|validation|eval|dev)([ _-]?(set|data|images))?$/i;
const FILE_HEADING: RegExp = /^(file|image|img|photo)(name|path|file|id)?$|^path$/;
const LABEL_HEADING: RegExp = /^(label|class|category|target)(name|id)?$/;

/** The subfolder to read, if the folder holds a dataset's splits. A class may itself be called "train". */
function splitAmong(names: string[], split: Split): string | undefined {
  const training = names.find((name) => TRAINING.test(name));
  const testing = names.find((name) => TESTING.test(name));
  const validation = names.find((name) => VALIDATION.test(name));
  if (!training || !(testing ?? validation ?? names.length === 1)) return undefined;
  return split === "train" ? training : (testing ?? validation ?? training);
}

async function inFolders(folder: string, split: Split, warn: Note): Promise<LabelledFile[]> {
  const names = await subfoldersOf(folder);
  const chosen = splitAmong(names, split);
  if (chosen) {
    warn(`${folder}: it holds the splits of a dataset, not classes, so only ${chosen}${sep} is used`);
    return about(chosen, () => inFolders(join(folder, chosen), split, warn));
  }
  if (names.length === 0)
    throw invalidFile("it has no subfolders; put the photos of each class in a folder that is named for it");
  const loose = (await readdir(folder)).filter(
    (name) => IMAGE_NAME.test(name) && !name.startsWith(".") && !names.includes(name),
  );
  if (loose.length > 0)
    warn(
      `${folder}: left out ${counted(loose.length, "photo")} beside the class folders, such as ${loose[0]}`,
    );
  const files: LabelledFile[][] = [];
  for (const name of names) {
    const paths = await imagesInFolder(join(folder, name), { onUnreadable: warn }, warn);
    if (paths.length === 0 && split === "train")
      throw invalidFile(`the class folder ${name} has no photos; fill it or remove it`);
    if (paths.length === 0) warn(`${folder}: the class folder ${name} has no photos`);
    files.push(paths.map((path) => ({ path, label: name.normalize() })));
  }
  return files.flat();
}

/** The one that the most rows have outside quotes. On a tie, a comma is likeliest to be part of a label. */
function delimiterIn(lines: string[]): string {
  const unquoted = lines.map((line) => line.replace(/"[^"]*"/g, ""));
  const rowsWith = (delimiter: string): number => unquoted.filter((line) => line.includes(delimiter)).length;
  return ["\t", ";", ","].reduce((best, delimiter) =>
    rowsWith(delimiter) > rowsWith(best) ? delimiter : best,
  );
}

async function inTable(path: string): Promise<LabelledFile[]> {
  const lines = linesIn(await readText(path));
  if (lines.some((line) => line.includes("\0")))
    throw invalidFile("it is neither a folder nor a CSV file of file,label");
  const splitter = new RowSplitter(delimiterIn(lines));
  const rows = lines.flatMap((line) => splitter.add(line) ?? []).filter(({ cells }) => cells.length > 0);
  splitter.finish();
  const headings = rows[0]?.cells.map((cell) => cell.toLowerCase().replace(/[^a-z]/g, "")) ?? [];
  const fileColumn = headings.findIndex((heading) => FILE_HEADING.test(heading));
  const labelColumn = headings.findIndex((heading) => LABEL_HEADING.test(heading));
  const hasHeadings = fileColumn >= 0 && labelColumn >= 0 && !IMAGE_NAME.test(rows[0].cells[fileColumn]);
  return rows.slice(hasHeadings ? 1 : 0).map(({ cells, line }) => {
    const file = cells[hasHeadings ? fileColumn : 0];
    const label = cells[hasHeadings ? labelColumn : 1];
    if (!file || !label || (!hasHeadings && cells.length > 2))
      throw invalidFile(`row ${line} must be file,label`);
    const named = sep === "/" && !statsOf(join(dirname(path), file)) ? file.replaceAll("\\", "/") : file;
    return { path: isAbsolute(named) ? named : join(dirname(path), named), label: label.normalize() };
  });
}

/**
 * The photos in a folder that has a subfolder for each label; or those in a CSV file of file,label, whose paths are
 * from its own folder.
 * @example for (const { path, label } of await labelledFiles("leaves")) console.log(path, label);
 */
export async function labelledFiles(
  source: PathLike,
  options: LabelledFilesOptions = {},
): Promise<LabelledFile[]> {
  const path = pathOf("source", source);
  checkOptionNames(options, ["split", "onWarning"]);
  const split = choiceOption("split", options.split ?? "train", ["train", "test"]);
  const warn = warningOption(options);
  return about(path, async () => ((await isFolder(path)) ? inFolders(path, split, warn) : inTable(path)));
}
