// Pascal VOC: an XML file for each photo.

import { parse } from "node:path";
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { causeOf, invalidFile } from "../faults";
import { type AnnotatedPhoto, type Annotation, boxBetween, flagIn, numberIn, sizeIn } from "./annotation";

function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return (element?.children ?? []).filter(
    (child): child is XmlElement =>
      child instanceof XmlElement && child.name.replace(/.*:/, "").toLowerCase() === name,
  );
}

function textOf(element: XmlElement | undefined, name: string): string | undefined {
  return childrenOf(element, name)[0]?.text.trim();
}

/** The parser never expands an entity that the document defines. */
function rootOf(text: string): XmlElement | null {
  try {
    return parseXml(text, { includeOffsets: true }).root;
  } catch (error) {
    const remedy = text.includes("<!ENTITY") ? "; entities that a file defines are not expanded" : "";
    throw invalidFile(`not valid XML: ${causeOf(error).split("\n")[0]}${remedy}`);
  }
}

export function readVoc(path: string, whole: string): AnnotatedPhoto[] {
  const text = whole.trimStart().replace(/\r\n?/g, "\n");
  const root = rootOf(text);
  if (root?.name.replace(/.*:/, "").toLowerCase() !== "annotation")
    throw invalidFile(`not Pascal VOC XML: it starts with <${root?.name}>, not <annotation>`);
  let [line, counted] = [whole.slice(0, whole.indexOf("<")).split("\n").length, 0];
  const annotations = childrenOf(root, "object").map((object): Annotation => {
    line += text.slice(counted, object.start).split("\n").length - 1;
    counted = object.start;
    const [corners] = childrenOf(object, "bndbox");
    const [x1, y1, x2, y2] = ["xmin", "ymin", "xmax", "ymax"].map((name) =>
      numberIn(textOf(corners, name), `row ${line}: the object's ${name}`),
    );
    const { x, y, width, height } = boxBetween(x1, y1, x2, y2);
    if (Math.max(x1, y1, x2, y2) <= 1 && width * height > 0 && width * height < 1)
      throw invalidFile(`row ${line}: the object's corners are fractions of the photo, and must be pixels`);
    return {
      // VOC counts pixels from 1, and includes the last.
      box: { x: x - 1, y: y - 1, width: width + 1, height: height + 1 },
      label: textOf(object, "name"),
      isIgnored: flagIn(textOf(object, "difficult"), `row ${line}: the object's difficult`),
      where: `${path}: row ${line}`,
    };
  });
  const [size] = childrenOf(root, "size");
  const [own, given] = [parse(path).name, textOf(root, "filename")];
  // Renaming a photo with its XML file leaves the name inside stale.
  const names = given && parse(given).name === own ? [given] : [own, given];
  return [
    {
      source: path,
      where: path,
      names: [...names, textOf(root, "path")].filter((name): name is string => Boolean(name)),
      size: sizeIn(textOf(size, "width"), textOf(size, "height")),
      annotations,
    },
  ];
}
