// A folder may hold a YOLO dataset, annotation files in any mixture of formats, or only background photos.
import { basename, dirname, join, parse, resolve } from "node:path";
import { about, causeOf, invalidFile } from "../faults";
import { filesIn } from "../files/folders";
import { IMAGE_NAME } from "../images/formats";
import { counted } from "../wording";
import {
  ANNOTATION_FORMATS,
  type AnnotationFile,
  type LabelledPhoto,
  type Listing,
  UnreadFormat,
} from "./annotation";
import type { AnnotationReader } from "./reader";
import { isNameList, YAML_NAME } from "./yolo/settings";

export interface FolderListing extends Listing {
  /** The other photos in it. */
  unlisted: string[];
}

interface Parsed extends AnnotationFile {
  path: string;
}

const ANNOTATION_NAME = /\.(xml|jsonl?|[ct]sv|txt|tfrecord)$/i;
/** An export's lists and notes. */
const NO_ANNOTATIONS =
  /^((train|val|valid|test|trainval|readme.*|license.*)\.txt|(notes|meta|package)\.json|_classes\.csv)$/i;
/** Where two formats describe one photo, the earlier is used, and any of these before one file for all. */
const PREFERRED = ["Pascal VOC", "LabelMe", "YOLO"];

function rankOf({ format }: Parsed): number {
  return PREFERRED.includes(format) ? PREFERRED.indexOf(format) : PREFERRED.length;
}

function background(path: string, source: string): LabelledPhoto {
  return { source, where: path, path, annotations: [] };
}

/** The dataset of a YAML file at the top of the folder, if there is one whose paths hold. */
async function datasetIn(
  folder: string,
  files: string[],
  reader: AnnotationReader,
): Promise<Listing | undefined> {
  for (const path of files.filter((file) => YAML_NAME.test(file) && file === join(folder, basename(file)))) {
    const dataset = await reader.dataset(path).catch(() => undefined);
    if (dataset) return dataset;
  }
  return undefined;
}

function candidatesAmong(files: string[], photos: string[]): string[] {
  const stems = new Set(photos.map((path) => parse(path).name));
  const isList = (path: string): boolean =>
    isNameList(path) || NO_ANNOTATIONS.test(basename(path)) || /[/\\]ImageSets[/\\]/.test(path);
  return files.filter((path) => ANNOTATION_NAME.test(path) && (!isList(path) || stems.has(parse(path).name)));
}

async function parseAll(
  paths: string[],
  reader: AnnotationReader,
): Promise<{ parsed: Parsed[]; unread: Error[] }> {
  const parsed: Parsed[] = [];
  const unread: Error[] = [];
  for (const path of paths) {
    try {
      parsed.push({ ...(await reader.file(path)), path });
    } catch (error) {
      if (!(Object(error).cause instanceof UnreadFormat)) throw error;
      unread.push(error as Error);
    }
  }
  return { parsed: parsed.sort((a, b) => rankOf(a) - rankOf(b)), unread };
}

/** Two files of one format that each list many photos are likely to be splits, which must not be mixed unasked. */
function checkOneSet(folder: string, parsed: Parsed[]): void {
  if (parsed.some(({ isPerPhoto }) => isPerPhoto)) return;
  for (const [index, { format, path }] of parsed.entries()) {
    const twin = parsed.slice(0, index).find((other) => other.format === format);
    if (twin)
      throw invalidFile(
        `${folder}: it has several annotation files, such as ${twin.path} and ${path}; name those to use`,
      );
  }
}

/** Each photo with its boxes in one format only. */
function photosOnce(folder: string, parsed: Parsed[], reader: AnnotationReader): LabelledPhoto[] {
  const boxedBy = new Map<string, Parsed>();
  const repeats: string[] = [];
  const photos = parsed.flatMap((file) =>
    reader.photosOf(file).filter(({ path, annotations }) => {
      if (annotations.length === 0) return true;
      const first = boxedBy.get(resolve(path)) ?? file;
      boxedBy.set(resolve(path), first);
      if (first.format !== file.format)
        repeats.push(`for ${path}, ${first.path} is used and not ${file.path}`);
      return first.format === file.format;
    }),
  );
  if (repeats.length > 0)
    reader.note(
      `${folder}: ${counted(repeats.length, "photo has", "photos have")} boxes in two formats; ${repeats[0]}`,
    );
  return photos;
}

/** In a format with a file for each photo, tools write none for a photo without objects. */
function unlabelledBeside(
  folder: string,
  parsed: Parsed[],
  photos: LabelledPhoto[],
  reader: AnnotationReader,
): LabelledPhoto[] {
  const perPhoto = new Set(parsed.filter(({ isPerPhoto }) => isPerPhoto).map(({ path }) => path));
  const folders = new Set(
    photos.filter(({ source }) => perPhoto.has(source)).map(({ path }) => dirname(path)),
  );
  const known = new Set(photos.map(({ path }) => parse(path).name));
  const others = [...folders]
    .flatMap((each) => reader.finder.photosIn(each))
    .filter((path) => !known.has(parse(path).name));
  if (others.length > 0)
    reader.note(
      `${folder}: taking ${counted(others.length, "photo")} without a label file as background, such as ${others[0]}`,
    );
  return others.map((path) => background(path, folder));
}

export async function listFolder(folder: string, reader: AnnotationReader): Promise<FolderListing> {
  const files = await about(folder, () => filesIn(folder, reader.walk));
  const dataset = await datasetIn(folder, files, reader);
  if (dataset) {
    reader.note(`${folder}: using the photos that ${dataset.files[0]} lists for this split`);
    return { ...dataset, unlisted: [] };
  }
  const images = files.filter((path) => IMAGE_NAME.test(path));
  const { parsed, unread } = await parseAll(candidatesAmong(files, images), reader);
  if (parsed.length === 0) {
    if (unread.length > 0) throw unread[0];
    if (images.length === 0)
      throw invalidFile(`${folder}: it has no photos, and no annotations in ${ANNOTATION_FORMATS}`);
    return { photos: images.map((path) => background(path, folder)), files: [], unlisted: [] };
  }
  checkOneSet(folder, parsed);
  if (unread.length > 0)
    reader.note(`${folder}: passed over ${counted(unread.length, "file")}, such as ${causeOf(unread[0])}`);
  const photos = photosOnce(folder, parsed, reader);
  // A file that was passed over may hold the other photos' boxes.
  const backgrounds = unread.length > 0 ? [] : unlabelledBeside(folder, parsed, photos, reader);
  return { photos: photos.concat(backgrounds), files: parsed.map(({ path }) => path), unlisted: images };
}
