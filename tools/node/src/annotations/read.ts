// From annotation files and folders to photos with the boxes of one class.
import { dirname, resolve } from "node:path";
import { about, invalidFile, type Note } from "../faults";
import { isFolder, type Walk } from "../files/folders";
import type { AnnotationChoice } from "../types";
import { counted } from "../wording";
import type { LabelledPhoto, Listing } from "./annotation";
import { withChosenBoxes } from "./choose";
import { type FolderListing, listFolder } from "./folder";
import { AnnotationReader } from "./reader";
import { isNameList, YAML_NAME } from "./yolo/settings";

async function listPath(path: string, reader: AnnotationReader): Promise<FolderListing> {
  if (await isFolder(path)) return listFolder(path, reader);
  if (YAML_NAME.test(path)) return { ...(await reader.dataset(path)), unlisted: [] };
  const file = await reader.file(path);
  return { photos: reader.photosOf(file), files: [path], unlisted: [] };
}

/** Adds a photo to those so far, by its full path. One file may name it more than once. */
function addPhoto(photos: Map<string, LabelledPhoto>, photo: LabelledPhoto): void {
  const key = resolve(photo.path);
  const earlier = photos.get(key);
  if (!earlier?.annotations.length) {
    photos.set(key, photo);
  } else if (photo.annotations.length > 0) {
    if (earlier.source !== photo.source)
      throw invalidFile(`${photo.where}: ${photo.path} already has boxes in ${earlier.source}`);
    photos.set(key, { ...earlier, annotations: photo.annotations.concat(earlier.annotations) });
  }
}

function noteUnused(candidates: string[], used: Map<string, LabelledPhoto>, note: Note): void {
  const unused = [...new Map(candidates.map((path) => [resolve(path), path]))].filter(
    ([key]) => !used.has(key),
  );
  if (unused.length > 0)
    note(
      `did not use ${counted(unused.length, "photo")} that the annotations do not name, such as ${unused[0][1]}; ` +
        "to use photos as background, give a folder that holds only them",
    );
}

/** The annotated photos, each once, and the files that were read. */
export async function listLabelledPhotos(
  paths: readonly string[],
  choice: AnnotationChoice,
  note: Note,
  walk: Walk,
): Promise<Listing> {
  const reader = new AnnotationReader(choice, note, walk);
  const photos = new Map<string, LabelledPhoto>();
  const files = new Set<string>();
  const nearby: string[][] = [];
  const folders = new Set<string>();
  for (const path of paths) {
    // A pattern such as labels/*.txt takes in the list of classes.
    if (files.has(path) || (paths.length > 1 && isNameList(path))) continue;
    const listing = await listPath(path, reader);
    for (const photo of listing.photos) if (!files.has(photo.source)) addPhoto(photos, photo);
    for (const file of listing.files) files.add(file);
    nearby.push(listing.unlisted);
    // A dataset's other photos belong to its other splits.
    if (!listing.files.some((file) => YAML_NAME.test(file)))
      for (const photo of listing.photos) folders.add(dirname(photo.path));
  }
  const subject = paths.length > 1 ? `${paths[0]} and the rest` : paths[0];
  const chosen = await about(subject, () => withChosenBoxes([...photos.values()], choice.label, note));
  noteUnused(
    [...nearby, ...[...folders].map((folder) => reader.finder.photosIn(folder))].flat(),
    photos,
    note,
  );
  return { photos: chosen, files: [...files] };
}
