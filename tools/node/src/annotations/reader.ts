// Reads annotation files, and finds their photos.
import { about, type Note } from "../faults";
import type { Walk } from "../files/folders";
import type { AnnotationChoice } from "../types";
import type { AnnotationFile, LabelledPhoto, Listing } from "./annotation";
import { readAnnotationFile, type SettingsCache } from "./file";
import { PhotoFinder } from "./photo-finder";
import { readDataset } from "./yolo/dataset";

export class AnnotationReader {
  readonly finder: PhotoFinder;
  readonly note: Note;
  readonly walk: Walk;
  private readonly choice: AnnotationChoice;
  private readonly yoloSettings: SettingsCache = new Map();

  constructor(choice: AnnotationChoice, note: Note, walk: Walk) {
    this.finder = new PhotoFinder(choice.images);
    this.choice = choice;
    this.note = note;
    this.walk = walk;
  }

  file(path: string): Promise<AnnotationFile> {
    return about(path, () =>
      readAnnotationFile({ path, label: this.choice.label, note: this.note }, this.yoloSettings),
    );
  }

  dataset(path: string): Promise<Listing> {
    return about(path, () => readDataset(path, this.choice.split ?? "train", this.walk, this.note));
  }

  photosOf({ photos }: AnnotationFile): LabelledPhoto[] {
    return photos.map((photo) => ({ ...photo, path: this.finder.find(photo) }));
  }
}
