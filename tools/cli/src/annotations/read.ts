import type { AnnotationChoice } from "@vl/node";
import {
  ANNOTATION_FORMATS,
  type LabelledPhoto,
  type LabelledPicture,
  listLabelledPhotos,
  type ReadOptions,
  readLabelledPicture,
} from "@vl/node/internal";
import { type Command, Option } from "commander";
import { warn } from "../failure";
import { WALK } from "../io/inputs";

export type AnnotationFlags = AnnotationChoice;

export function withAnnotationFlags(command: Command, split: AnnotationChoice["split"]): Command {
  return command
    .argument(
      "<annotations...>",
      `files or folders of ${ANNOTATION_FORMATS}, and folders of background photos`,
    )
    .option("--label <name>", "the class to use, by name or number, if there are several")
    .option(
      "--images <folder>",
      "where the photos are (default: beside the annotations, or as tools export them)",
    )
    .addOption(
      new Option("--split <name>", "the split of a YOLO dataset's YAML file")
        .choices(["train", "val", "test"])
        .default(split),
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
