import type { AnnotationChoice } from "@vl/node";
import {
  ANNOTATION_FORMATS,
  type LabelledPhoto,
  type LabelledPicture,
  listLabelledPhotos,
  type ReadOptions,
  readLabelledPicture,
} from "@vl/node/internal";
import type { Command } from "commander";
import { warn } from "../failure";
import { WALK } from "../io/inputs";

export type AnnotationFlags = AnnotationChoice;

export function withAnnotationFlags(command: Command): Command {
  return command
    .argument("<annotations...>", `files or folders of ${ANNOTATION_FORMATS}`)
    .option("--label <name>", "the class to use, by name or number, if there are several")
    .option(
      "--images <folder>",
      "where the photos are (default: beside the annotations, or as tools export them)",
    );
}

export function readAnnotations(
  paths: string[],
  flags: AnnotationFlags,
): Promise<{ photos: LabelledPhoto[]; files: string[] }> {
  return listLabelledPhotos(paths, flags, warn, WALK);
}

export function readExample(photo: LabelledPhoto, flags: ReadOptions): Promise<LabelledPicture> {
  return readLabelledPicture(photo, flags, warn);
}
