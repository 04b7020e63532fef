// Finds the photo that an annotation names, in the layouts that labelling tools export.

import { readdirSync } from "node:fs";
import { basename, dirname, join, parse, resolve } from "node:path";
import { invalidFile } from "../faults";
import { statsOf } from "../files/paths";
import { IMAGE_NAME } from "../images/formats";
import type { AnnotatedPhoto } from "./annotation";

/** File systems and spreadsheets differ in case, in accents and in dashes. */
function keyOf(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\u2010-\u2013\u2212]/g, "-");
}

function foldersNear(source: string): string[] {
  const own = dirname(source);
  // The photos of instances_train.json are in train/, and those of labels/train/ in images/train/.
  const split = parse(source).name.replace(/.*_/, "");
  const twin = resolve(own).replace(/^(.*[/\\])labels(?=[/\\]|$)/i, "$1images");
  const below = ["images", "JPEGImages", "data", split, join("images", split)];
  return [
    own,
    twin,
    ...[own, join(own, "..")].flatMap((base) => below.map((name) => join(base, name))),
    join(own, ".."),
  ];
}

export class PhotoFinder {
  private readonly folder?: string;
  private readonly listings = new Map<string, Map<string, string>>();

  /** `folder` is where the user says that the photos are. */
  constructor(folder: string | undefined) {
    this.folder = folder;
  }

  /** A folder's images, by their names with and without the extension. */
  private imagesIn(folder: string): Map<string, string> {
    let listing = this.listings.get(folder);
    if (listing) return listing;
    const names = statsOf(folder)?.isDirectory() ? readdirSync(folder).sort() : [];
    listing = new Map();
    for (const name of names.filter((each) => IMAGE_NAME.test(each) && !each.startsWith(".")))
      for (const key of [parse(name).name, name]) listing.set(keyOf(key), join(folder, name));
    this.listings.set(folder, listing);
    return listing;
  }

  photosIn(folder: string): string[] {
    return [...new Set(this.imagesIn(folder).values())];
  }

  private existing(path: string): string | undefined {
    if (statsOf(path)?.isFile()) return path;
    return this.imagesIn(dirname(path)).get(keyOf(basename(path)));
  }

  find({ source, where, names }: AnnotatedPhoto): string {
    const folders = this.folder ? [this.folder] : foldersNear(source);
    for (const name of names.map((each) => each.replaceAll("\\", "/"))) {
      // Of a path on another machine, only the last part can help.
      const isForeign = /^(\/|\.\.\/|\w+:)/.test(name);
      const forms = isForeign || this.folder ? [name, basename(name)] : [name];
      const paths = forms.flatMap((form) =>
        form.startsWith("/") ? [form] : folders.map((each) => join(each, form)),
      );
      for (const path of paths) {
        const found = this.existing(path);
        if (found) return found;
      }
    }
    const name = names.find((each) => IMAGE_NAME.test(each)) ?? names[0];
    throw invalidFile(
      `${where}: the photo ${name} is missing from ${folders[0]}${this.folder ? "" : "; `images` names another folder"}`,
    );
  }
}
