// LabelMe, and the tools that follow it: a JSON file for each photo.
import { parse } from "node:path";
import type { Box } from "../../types";
import {
  type Annotation,
  type AnnotationFile,
  boxAround,
  flagIn,
  noteUnboxed,
  numberIn,
  type Point,
  type Source,
  sizeIn,
} from "../annotation";
import { type Entry, entriesOf } from "./entries";

const OUTLINED = ["rectangle", "polygon", "rotation", "mask"];

function boxOf(kind: string, points: Point[]): Box | undefined {
  if (OUTLINED.includes(kind)) return boxAround(points);
  if (kind !== "circle" || points.length !== 2) return undefined;
  const [centre, rim] = points;
  const radius = Math.hypot(rim.x - centre.x, rim.y - centre.y);
  return { x: centre.x - radius, y: centre.y - radius, width: 2 * radius, height: 2 * radius };
}

export function readLabelMe(document: Entry, source: Source): AnnotationFile {
  const { path } = source;
  const unboxed: string[] = [];
  const annotations = entriesOf(document.shapes).flatMap((shape, index): Annotation[] => {
    const place = `shapes[${index}]`;
    const kind = `${shape.shape_type ?? "polygon"}`.trim().toLowerCase();
    const points = entriesOf(shape.points).map((point, at) => ({
      x: numberIn(point[0], `${place}.points[${at}][0]`),
      y: numberIn(point[1], `${place}.points[${at}][1]`),
    }));
    const box = boxOf(kind, points);
    if (!box) unboxed.push(kind);
    const isIgnored = flagIn(shape.difficult ?? Object(shape.flags).difficult, `${place}.difficult`);
    return box
      ? [{ box, label: `${shape.label ?? ""}`.trim() || undefined, isIgnored, where: `${path}: ${place}` }]
      : [];
  });
  noteUnboxed(unboxed, source);
  const own = parse(path).name;
  const given = `${document.imagePath ?? own}`.trim().replaceAll("\\", "/");
  // Renaming a photo with its JSON file leaves the name inside stale.
  const names = parse(given).name === own ? [given, own] : [own, given];
  const photo = {
    source: path,
    where: path,
    names,
    size: sizeIn(document.imageWidth, document.imageHeight),
    annotations,
  };
  return { format: "LabelMe", isPerPhoto: true, photos: [photo] };
}
