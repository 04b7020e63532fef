// From annotation files to photos with the boxes of one class.

import { dirname, extname, parse, resolve } from "node:path";
import { about, invalidFile, invalidOption, type Note } from "../faults";
import { filesIn, isFolder, type Walk } from "../files/folders";
import { IMAGE_NAME } from "../images/formats";
import type { AnnotationChoice } from "../types";
import { counted } from "../wording";
import { type AnnotatedPhoto, type Annotation, readText } from "./annotation";
import { readBoxTable } from "./box-table";
import { readCoco } from "./coco";
import { PhotoFinder } from "./photo-finder";
import { classNamesFor, isYoloList, readYolo } from "./yolo";

export interface LabelledPhoto extends Omit<AnnotatedPhoto, "names"> {
  path: string;
}

export const ANNOTATION_FORMATS = "Pascal VOC XML, COCO JSON, YOLO text, or CSV of file,x,y,width,height";
const MOST_LABELS_SHOWN = 20;

/** A folder has a file for each photo, or else one file for all. */
async function annotationFilesIn(folder: string, walk: Walk): Promise<string[]> {
  const files = await filesIn(folder, walk);
  const ending = (pattern: RegExp): string[] => files.filter((path) => pattern.test(path));
  const [xml, tables] = [ending(/\.xml$/i), ending(/(?<!notes)\.json$|\.[ct]sv$/i)];
  const stems = new Set(ending(IMAGE_NAME).map((path) => parse(path).name));
  const texts = ending(/\.txt$/i).filter((path) => !isYoloList(path) || stems.has(parse(path).name));
  if (xml.length > 0) return xml;
  if (texts.length > tables.length) return texts;
  if (tables.length > 1)
    throw invalidFile(
      `it has several annotation files, such as ${tables[0]} and ${tables[1]}; name those to use`,
    );
  if (tables.length === 0)
    throw invalidFile(`there are no annotations in this folder: expected ${ANNOTATION_FORMATS}`);
  return tables;
}

async function readFile(path: string, classNames: Map<string, string[]>): Promise<AnnotatedPhoto[]> {
  if (IMAGE_NAME.test(path))
    throw invalidFile(`it is a photo, not annotations: expected ${ANNOTATION_FORMATS}`);
  const text = await readText(path);
  if (text.includes("\0")) throw invalidFile(`it is not text: expected ${ANNOTATION_FORMATS}`);
  // The XML parser is loaded only when a file needs it.
  if (/^\s*</.test(text)) return (await import("./voc")).readVoc(path, text);
  if (/^\s*\{/.test(text) || /\.json$/i.test(path)) return readCoco(path, text);
  const namesPhotos = /\bwidth\b|\.(png|jpe?g)\b/i.test(text.replace(/#.*/g, ""));
  if (extname(path).toLowerCase() !== ".txt" || namesPhotos) return readBoxTable(path, text);
  const folder = dirname(path);
  const names = classNames.get(folder) ?? (await classNamesFor(folder));
  classNames.set(folder, names);
  return readYolo(path, text, names);
}

/** Tells the boxes of the chosen class. Without a choice, there must be only one. */
function classFilter(all: Annotation[], wanted: string | undefined): (annotation: Annotation) => boolean {
  const keyOf = (label = ""): string => label.normalize().toLowerCase();
  const counting = all.flatMap(({ label, isIgnored }) => (label && (wanted || !isIgnored) ? label : []));
  const labels = [...new Map([...new Set(counting)].map((label) => [keyOf(label), label])).values()];
  const list =
    labels.slice(0, MOST_LABELS_SHOWN).join(", ") + (labels.length > MOST_LABELS_SHOWN ? ", …" : "");
  if (wanted === undefined) {
    if (labels.length > 1)
      throw invalidOption(`there are ${labels.length} classes (${list}); choose one with \`label\``);
    return () => true;
  }
  const filter = [
    ({ label }: Annotation): boolean => keyOf(label) === keyOf(wanted),
    ({ classId }: Annotation): boolean => classId === wanted,
  ].find((test) => all.some(test));
  if (filter) return filter;
  throw invalidOption(
    `no box has the label "${wanted}"; ${labels.length > 0 ? `the labels are ${list}` : "they have no labels"}`,
  );
}

/** In YOLO's layout, a photo that has no label file is one without objects. */
function unlabelledBeside(
  photos: LabelledPhoto[],
  finder: PhotoFinder,
  source: string,
  note: Note,
): LabelledPhoto[] {
  const known = new Set(photos.map(({ path }) => parse(path).name));
  const folders = new Set(photos.filter(({ isRelative }) => isRelative).map(({ path }) => dirname(path)));
  const paths = [...folders].flatMap((folder) => [...new Set(finder.imagesIn(folder).values())]);
  const others = paths.filter((path) => !known.has(parse(path).name));
  if (others.length > 0)
    note(
      `${source}: taking ${counted(others.length, "photo")} without a label file as background, such as ${others[0]}`,
    );
  return others.map((path) => ({ source, where: path, path, annotations: [] }));
}

/** The annotated photos, each once, and the files that were read. */
export async function listLabelledPhotos(
  paths: readonly string[],
  choice: AnnotationChoice,
  note: Note,
  walk: Walk,
): Promise<{ photos: LabelledPhoto[]; files: string[] }> {
  const finder = new PhotoFinder(choice.images);
  const classNames = new Map<string, string[]>();
  const photos = new Map<string, LabelledPhoto>();
  const files = new Set<string>();
  for (const path of paths) {
    const isWhole = await isFolder(path);
    const own: LabelledPhoto[] = [];
    for (const file of isWhole ? await about(path, () => annotationFilesIn(path, walk)) : [path]) {
      // A pattern such as labels/*.txt takes in the list of classes.
      if (files.has(file) || (paths.length > 1 && !isWhole && /(^|[/\\])classes\.txt$/.test(file))) continue;
      files.add(file);
      for (const photo of await about(file, () => readFile(file, classNames)))
        own.push({ ...photo, path: finder.find(photo) });
    }
    for (const photo of isWhole ? own.concat(unlabelledBeside(own, finder, path, note)) : own) {
      const earlier = photos.get(resolve(photo.path));
      if (
        earlier &&
        earlier.source !== photo.source &&
        earlier.annotations.length > 0 &&
        photo.annotations.length > 0
      )
        throw invalidFile(`${photo.where}: ${photo.path} already has boxes in ${earlier.source}`);
      const annotations = photo.annotations.concat(earlier?.annotations ?? []);
      photos.set(resolve(photo.path), { ...(earlier?.annotations.length ? earlier : photo), annotations });
    }
  }
  const all = [...photos.values()].flatMap(({ annotations }) => annotations);
  return about(paths.length > 1 ? `${paths[0]} and the rest` : paths[0], () => {
    if (all.length === 0) throw invalidFile("there are no boxes");
    const isChosen = classFilter(all, choice.label);
    if (all.filter(isChosen).every(({ isIgnored }) => isIgnored))
      throw invalidFile("all boxes are marked difficult or crowd");
    const chosen = [...photos.values()].map((photo) => ({
      ...photo,
      annotations: photo.annotations.filter(isChosen),
    }));
    return { photos: chosen, files: [...files] };
  });
}
