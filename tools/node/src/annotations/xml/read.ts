import { type AnnotationFile, type Source, UnreadFormat } from "../annotation";
import { readCvat } from "./cvat";
import { readDlib } from "./dlib";
import { nameOf, parseDocument } from "./document";
import { readVoc } from "./voc";

export function readXml(text: string, source: Source): AnnotationFile {
  const document = parseDocument(text);
  const name = nameOf(document.root);
  if (name === "annotation") return readVoc(document, source);
  if (name === "annotations") return readCvat(document, source);
  if (name === "dataset") return readDlib(document, source);
  throw new UnreadFormat(
    `not Pascal VOC, CVAT or dlib XML: it starts with <${document.root.name}>; export the labels as Pascal VOC or COCO`,
  );
}
