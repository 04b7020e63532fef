// COCO: one JSON file of images, categories and annotations, in any order.
import { invalidFile } from "../../faults";
import {
  type AnnotatedPhoto,
  type AnnotationFile,
  flagIn,
  labelKey,
  numberIn,
  type Source,
  sizeIn,
} from "../annotation";
import type { Entry } from "./entries";

export const COCO_LISTS = ["images", "categories", "annotations"] as const;
export type CocoList = (typeof COCO_LISTS)[number];

/** Keeps what is needed of each entry, as plain numbers, since a public set has a million. */
export class CocoGatherer {
  private readonly source: Source;
  private readonly photos = new Map<string, AnnotatedPhoto>();
  private readonly labels = new Map<string, string>();
  private readonly imageIds: unknown[] = [];
  private readonly categoryIds: unknown[] = [];
  /** x, y, width and height of each annotation. */
  private readonly boxes: number[] = [];
  private readonly ignored = new Set<number>();

  constructor(source: Source) {
    this.source = source;
  }

  add(list: CocoList, entry: Entry): void {
    if (list === "images") this.addImage(entry);
    else if (list === "annotations") this.addAnnotation(entry);
    else this.labels.set(`${entry.id}`, `${entry.name ?? entry.id}`.trim());
  }

  private addImage({ id, file_name: name, width, height }: Entry): void {
    const { path } = this.source;
    const place = `images[${this.photos.size}]`;
    if (typeof name !== "string" || !name.trim()) throw invalidFile(`${place} has no file_name`);
    if (this.photos.has(`${id}`)) throw invalidFile(`${place} has the id ${id}, as an earlier image does`);
    const size = sizeIn(width, height);
    this.photos.set(`${id}`, {
      source: path,
      where: `${path}: ${place}`,
      names: [name.trim()],
      size,
      annotations: [],
    });
  }

  private addAnnotation(entry: Entry): void {
    const index = this.imageIds.length;
    const place = `annotations[${index}]`;
    const { bbox } = entry;
    if (!Array.isArray(bbox) || bbox.length !== 4)
      throw invalidFile(`${place} has no bbox of [x, y, width, height]`);
    for (const [at, value] of bbox.entries())
      this.boxes.push(Number.isFinite(value) ? value : numberIn(value, `${place}.bbox[${at}]`));
    this.imageIds.push(entry.image_id);
    this.categoryIds.push(entry.category_id);
    const flags = {
      iscrowd: entry.iscrowd,
      ignore: entry.ignore,
      difficult: entry.difficult ?? Object(entry.attributes).difficult,
    };
    if (Object.entries(flags).some(([name, value]) => value && flagIn(value, `${place}.${name}`)))
      this.ignored.add(index);
  }

  /** It leaves out the boxes of other classes than the wanted one, if that is among the categories. */
  finish(): AnnotationFile {
    const { path, label: wanted } = this.source;
    const wantedIds = [...this.labels].flatMap(([id, label]) =>
      wanted && labelKey(label) === labelKey(wanted) ? id : [],
    );
    for (const [index, imageId] of this.imageIds.entries()) {
      const photo = this.photos.get(`${imageId}`);
      if (!photo) throw invalidFile(`annotations[${index}] has the image_id ${imageId}, which no image has`);
      const classId = this.categoryIds[index] === undefined ? undefined : `${this.categoryIds[index]}`;
      if (wantedIds.length > 0 && !wantedIds.includes(classId ?? "")) continue;
      const [x, y, width, height] = this.boxes.slice(4 * index, 4 * index + 4);
      photo.annotations.push({
        box: { x, y, width, height },
        label: classId && (this.labels.get(classId) ?? classId),
        classId,
        isIgnored: this.ignored.has(index),
        where: `${path}: annotations[${index}]`,
      });
    }
    return { format: "COCO", isPerPhoto: false, photos: [...this.photos.values()] };
  }
}
