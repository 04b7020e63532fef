// Pascal VOC: an XML file for each photo. The LabelMe web tool's XML is alike, with polygons in place of boxes.
import { parse } from "node:path";
import { invalidFile } from "../../faults";
import type { Box } from "../../types";
import {
  type Annotation,
  type AnnotationFile,
  boxAround,
  boxBetween,
  flagIn,
  numberIn,
  type Source,
  sizeIn,
} from "../annotation";
import { childrenOf, type Document, type Element, textOf } from "./document";

function boxOf(object: Element, row: string): Box {
  const [corners] = childrenOf(object, "bndbox");
  const [polygon] = childrenOf(object, "polygon");
  const numberAt = (element: Element, name: string): number =>
    numberIn(textOf(element, name), `${row}: the object's ${name}`);
  if (!corners && childrenOf(polygon, "pt").length > 0)
    return boxAround(
      childrenOf(polygon, "pt").map((point) => ({ x: numberAt(point, "x"), y: numberAt(point, "y") })),
    );
  const box = boxBetween(
    numberAt(corners, "xmin"),
    numberAt(corners, "ymin"),
    numberAt(corners, "xmax"),
    numberAt(corners, "ymax"),
  );
  const area = box.width * box.height;
  if (area === 0) return box;
  if (Math.max(box.x + box.width, box.y + box.height) <= 1 && area < 1)
    throw invalidFile(`${row}: the object's corners are fractions of the photo, and must be pixels`);
  // VOC counts pixels from 1, and includes the last.
  return { x: box.x - 1, y: box.y - 1, width: box.width + 1, height: box.height + 1 };
}

export function readVoc({ root, rowOf }: Document, { path }: Source): AnnotationFile {
  const objects = childrenOf(root, "object").filter((object) => textOf(object, "deleted") !== "1");
  const annotations = objects.map((object): Annotation => {
    const row = rowOf(object);
    return {
      box: boxOf(object, row),
      label: textOf(object, "name"),
      isIgnored: flagIn(textOf(object, "difficult"), `${row}: the object's difficult`),
      where: `${path}: ${row}`,
    };
  });
  const [size] = childrenOf(root, "size");
  const own = parse(path).name;
  const given = textOf(root, "filename");
  // Renaming a photo with its XML file leaves the name inside stale.
  const names = given && parse(given).name === own ? [given] : [own, given];
  const photo = {
    source: path,
    where: path,
    names: [...names, textOf(root, "path")].filter((name): name is string => Boolean(name)),
    size: sizeIn(textOf(size, "width"), textOf(size, "height")),
    annotations,
  };
  return { format: "Pascal VOC", isPerPhoto: true, photos: [photo] };
}
