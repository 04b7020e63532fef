// "CVAT for images": one XML file of images and their shapes.
import { invalidFile } from "../../faults";
import type { Box } from "../../types";
import {
  type AnnotatedPhoto,
  type Annotation,
  type AnnotationFile,
  boxAround,
  boxAroundTurned,
  boxBetween,
  flagIn,
  noteUnboxed,
  numberIn,
  type Point,
  type Source,
  sizeIn,
  UnreadFormat,
} from "../annotation";
import { attributeOf, childrenOf, type Document, type Element, nameOf } from "./document";

function pointsOf(polygon: Element, row: string): Point[] {
  return (attributeOf(polygon, "points") ?? "").split(";").map((pair) => {
    const [x, y] = pair.split(",");
    return { x: numberIn(x, `${row}: a point's x`), y: numberIn(y, `${row}: a point's y`) };
  });
}

function boxOf(shape: Element, row: string): Box | undefined {
  const kind = nameOf(shape);
  const numberAt = (name: string): number =>
    numberIn(attributeOf(shape, name), `${row}: the ${kind}'s ${name}`);
  const degrees = attributeOf(shape, "rotation") ? numberAt("rotation") : 0;
  if (kind === "polygon") return boxAround(pointsOf(shape, row));
  if (kind === "mask")
    return { x: numberAt("left"), y: numberAt("top"), width: numberAt("width"), height: numberAt("height") };
  if (kind === "ellipse") {
    const cos = Math.cos((degrees * Math.PI) / 180);
    const sin = Math.sin((degrees * Math.PI) / 180);
    const across = Math.hypot(numberAt("rx") * cos, numberAt("ry") * sin);
    const down = Math.hypot(numberAt("rx") * sin, numberAt("ry") * cos);
    return { x: numberAt("cx") - across, y: numberAt("cy") - down, width: 2 * across, height: 2 * down };
  }
  if (kind !== "box") return undefined;
  const box = boxBetween(numberAt("xtl"), numberAt("ytl"), numberAt("xbr"), numberAt("ybr"));
  return boxAroundTurned(box, degrees, { x: box.x + box.width / 2, y: box.y + box.height / 2 });
}

function isIgnored(shape: Element, row: string): boolean {
  return childrenOf(shape, "attribute").some((attribute) => {
    const name = attributeOf(attribute, "name") ?? "";
    return (
      /^(difficult|ignore|is_?crowd)$/i.test(name) && flagIn(attribute.text, `${row}: the attribute ${name}`)
    );
  });
}

export function readCvat({ root, rowOf }: Document, source: Source): AnnotationFile {
  const { path } = source;
  if (childrenOf(root, "track").length > 0)
    throw new UnreadFormat('"CVAT for video" is unsupported; export the task as "CVAT for images" or COCO');
  const unboxed: string[] = [];
  const annotationOf = (shape: Element): Annotation[] => {
    const row = rowOf(shape);
    const box = boxOf(shape, row);
    if (box)
      return [
        {
          box,
          label: attributeOf(shape, "label"),
          isIgnored: isIgnored(shape, row),
          where: `${path}: ${row}`,
        },
      ];
    if (nameOf(shape) !== "tag") unboxed.push(nameOf(shape));
    return [];
  };
  const photos = childrenOf(root, "image").map((image): AnnotatedPhoto => {
    const row = rowOf(image);
    const name = attributeOf(image, "name");
    if (!name) throw invalidFile(`${row}: the image has no name`);
    const subset = attributeOf(image, "subset");
    return {
      source: path,
      where: `${path}: ${row}`,
      names: subset ? [`${subset}/${name}`, name] : [name],
      size: sizeIn(attributeOf(image, "width"), attributeOf(image, "height")),
      annotations: childrenOf(image).flatMap(annotationOf),
    };
  });
  noteUnboxed(unboxed, source);
  return { format: "CVAT", isPerPhoto: false, photos };
}
