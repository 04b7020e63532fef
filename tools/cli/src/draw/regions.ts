import { type Polarity, type Region, regionEllipse } from "@vl/mser";
import type { Sharp } from "sharp";
import type { Picture } from "../io/image";
import { BLUE, drawStrokes, ellipseShape, YELLOW } from "./canvas";

export function drawRegions(picture: Picture, regions: Region[]): Sharp {
  const shapes = (polarity: Polarity): string[] =>
    regions
      .filter((region) => region.polarity === polarity)
      .map(regionEllipse)
      .map(({ x, y, radiusX, radiusY, rotation }) => ellipseShape(x, y, radiusX, radiusY, rotation));
  return drawStrokes(picture, [
    { colour: YELLOW, shapes: shapes("dark") },
    { colour: BLUE, shapes: shapes("bright") },
  ]);
}
