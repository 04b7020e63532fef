// dlib's imglab: one XML file of images and their boxes.
import { invalidFile } from "../../faults";
import {
  type AnnotatedPhoto,
  type Annotation,
  type AnnotationFile,
  flagIn,
  numberIn,
  type Source,
  sizeIn,
} from "../annotation";
import { attributeOf, childrenOf, type Document, type Element, textOf } from "./document";

function annotationOf(element: Element, row: string, path: string): Annotation {
  const numberAt = (name: string): number =>
    numberIn(attributeOf(element, name), `${row}: the box's ${name}`);
  const isMarked = (name: string): boolean => flagIn(attributeOf(element, name), `${row}: the box's ${name}`);
  return {
    box: { x: numberAt("left"), y: numberAt("top"), width: numberAt("width"), height: numberAt("height") },
    label: textOf(element, "label") || undefined,
    isIgnored: isMarked("ignore") || isMarked("difficult"),
    where: `${path}: ${row}`,
  };
}

export function readDlib({ root, rowOf }: Document, { path }: Source): AnnotationFile {
  const images = childrenOf(root, "images").flatMap((list) => childrenOf(list, "image"));
  const photos = images.map((image): AnnotatedPhoto => {
    const row = rowOf(image);
    const name = attributeOf(image, "file");
    if (!name) throw invalidFile(`${row}: the image has no file`);
    return {
      source: path,
      where: `${path}: ${row}`,
      names: [name],
      size: sizeIn(attributeOf(image, "width"), attributeOf(image, "height")),
      annotations: childrenOf(image, "box").map((box) => annotationOf(box, rowOf(box), path)),
    };
  });
  return { format: "dlib", isPerPhoto: false, photos };
}
