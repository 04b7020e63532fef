// A YOLO dataset's YAML file names the photos of each split. Their labels are in labels/ beside images/.
import { dirname, format, isAbsolute, join, parse, resolve } from "node:path";
import { about, invalidFile, type Note } from "../../faults";
import { filesIn, isFolder, type Walk } from "../../files/folders";
import { statsOf } from "../../files/paths";
import { linesIn, readText } from "../../files/text";
import { IMAGE_NAME } from "../../images/formats";
import type { AnnotationChoice } from "../../types";
import { counted } from "../../wording";
import { type LabelledPhoto, type Listing, UnreadFormat } from "../annotation";
import { readYolo } from "./labels";
import { readYaml, settingsIn } from "./settings";

export type Split = Required<AnnotationChoice>["split"];

/** The keys that may hold each split, the likeliest first. */
const KEYS: Record<Split, string[]> = {
  train: ["train"],
  val: ["val", "valid", "validation"],
  test: ["test", "val", "valid", "validation"],
};

/** A path as it stands, or else the longest end of it that exists here: datasets move, and keep their old paths. */
function located(entry: string, bases: string[]): string | undefined {
  const parts = entry.trim().split(/[/\\]+/);
  const ends = parts.map((_, start) => parts.slice(start).join("/")).filter(Boolean);
  const candidates = ends.flatMap((end) => (isAbsolute(end) ? end : bases.map((base) => join(base, end))));
  return candidates.find((path) => statsOf(path));
}

async function photosOf(entry: string, bases: string[], walk: Walk): Promise<string[]> {
  const path = located(entry, bases);
  if (!path) throw invalidFile(`${entry} is missing from ${bases[0]}`);
  if (await isFolder(path)) return (await filesIn(path, walk)).filter((file) => IMAGE_NAME.test(file));
  if (IMAGE_NAME.test(path)) return [path];
  const lines = linesIn(await readText(path)).filter((line) => line.trim());
  return lines.map((line) => {
    const photo = located(line, [dirname(path), ...bases]);
    if (!photo) throw invalidFile(`the photo ${line.trim()} of ${entry} is missing`);
    return photo;
  });
}

function labelFileOf(photo: string): string | undefined {
  const { dir, name } = parse(photo);
  const twinOf = (folder: string): string => folder.replace(/^(|.*[/\\])images(?=[/\\]|$)/i, "$1labels");
  const folders = [twinOf(dir), twinOf(resolve(dir)), dir];
  return folders
    .flatMap((each) => [".txt", ".TXT"].map((ext) => format({ dir: each, name, ext })))
    .find((path) => statsOf(path));
}

export async function readDataset(path: string, split: Split, walk: Walk, note: Note): Promise<Listing> {
  const yaml = await readYaml(path);
  if (
    !Object.values(KEYS)
      .flat()
      .some((key) => yaml[key])
  )
    throw new UnreadFormat("not a YOLO dataset's YAML file: it has no train or val");
  const key = KEYS[split].find((each) => yaml[each]);
  if (!key) throw invalidFile(`it has no ${split} split; \`split\` chooses another`);
  const home = dirname(path);
  const root = typeof yaml.path === "string" ? located(yaml.path, [home]) : undefined;
  const settings = settingsIn(yaml);
  const photos: LabelledPhoto[] = [];
  const files = [path];
  const unlabelled: string[] = [];
  for (const entry of [yaml[key]].flat()) {
    for (const photo of await photosOf(`${entry}`, root ? [root, home] : [home], walk)) {
      const file = labelFileOf(photo);
      if (file) files.push(file);
      else unlabelled.push(photo);
      const text = file ? await readText(file) : "";
      photos.push({
        ...(await about(file ?? photo, () => readYolo(file ?? photo, text, settings))),
        path: photo,
      });
    }
  }
  if (unlabelled.length === photos.length)
    throw invalidFile(`its ${key} split has no photos with label files`);
  if (unlabelled.length > 0)
    note(
      `${path}: taking ${counted(unlabelled.length, "photo")} without a label file as background, such as ${unlabelled[0]}`,
    );
  return { photos, files };
}
