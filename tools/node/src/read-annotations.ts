import { checkOptionNames, choiceOption, reject } from "@vl/core/authoring";
import { readLabelledPicture } from "./annotations/example";
import { listLabelledPhotos } from "./annotations/read";
import { IMAGE_OPTION_NAMES, imageOptions, pathsOf, textOption, warningOption } from "./arguments";
import { decodedImage } from "./images/picture";
import type { Example, PathLike, ReadAnnotationsOptions } from "./types";

/**
 * The photos that Pascal VOC, COCO, YOLO, LabelMe, CVAT, Label Studio, dlib or CSV annotations name, each with its
 * boxes. A folder without annotations gives background photos. A photo is decoded only when its turn comes, and the
 * result can be iterated more than once.
 * @example const { detector } = await trainDetectorAsync(readAnnotations("labels", { label: "sign" }));
 */
export function readAnnotations(
  paths: PathLike | readonly PathLike[],
  options: ReadAnnotationsOptions = {},
): AsyncIterable<Example> {
  const files = pathsOf(paths);
  if (files.length === 0) reject("INVALID_INPUT", "paths", "at least one path", paths);
  checkOptionNames(options, ["label", "images", "split", ...IMAGE_OPTION_NAMES]);
  const choice = {
    label: textOption("label", options.label),
    images: textOption("images", options.images),
    split: choiceOption("split", options.split ?? "train", ["train", "val", "test"]),
  };
  const reading = imageOptions(options);
  const warn = warningOption(options);
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<Example> {
      const { photos } = await listLabelledPhotos(files, choice, warn, { onUnreadable: warn });
      for (const photo of photos) {
        const example = await readLabelledPicture(photo, reading, warn);
        yield { ...example, image: decodedImage(example.image) };
      }
    },
  };
}
