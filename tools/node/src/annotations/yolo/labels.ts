// YOLO: a text file for each photo, with a class number and fractions of the photo on each row.
import { parse } from "node:path";
import { invalidFile } from "../../faults";
import { linesIn } from "../../files/text";
import type { Box } from "../../types";
import { type AnnotatedPhoto, type Annotation, boxAround, numberIn, type Point } from "../annotation";
import type { YoloSettings } from "./settings";

/** Rounding, and a box that crosses the edge, take a fraction a little past its range. */
const LARGEST_FRACTION = 1.5;
const VISIBILITIES = [0, 1, 2];

/** Keypoints of three values end in a visibility, which no polygon has if it is 2 or the count is odd. */
function hasVisibilities(values: number[]): boolean {
  const thirds = values.slice(4).filter((_, at) => at % 3 === 2);
  const fits = values.length % 3 === 1 && thirds.every((value) => VISIBILITIES.includes(value));
  return fits && (thirds.includes(2) || values.length % 2 === 1);
}

function pointsOf(values: number[]): Point[] {
  return Array.from({ length: values.length / 2 }, (_, at) => ({ x: values[2 * at], y: values[2 * at + 1] }));
}

/** A centre and a size, perhaps with a confidence or keypoints after them; or the corners of a polygon. */
function shapeOf(values: number[], row: string, isPose: boolean | undefined): { box: Box; corners?: number } {
  const startsWithBox =
    values.length === 4 || values.length === 5 || (values.length > 5 && (isPose || hasVisibilities(values)));
  if (!startsWithBox && (values.length < 6 || values.length % 2 === 1))
    throw invalidFile(
      `${row} has ${values.length + 1} values, where YOLO has a class, the centre's x and y, a width and a height`,
    );
  const large = values
    .slice(0, startsWithBox ? 4 : undefined)
    .find((value) => Math.abs(value) > LARGEST_FRACTION);
  if (large !== undefined)
    throw invalidFile(
      `${row}: ${large} looks like pixels, but YOLO has fractions from 0 to 1; divide by the photo's width and height`,
    );
  if (!startsWithBox) return { box: boxAround(pointsOf(values)), corners: values.length / 2 };
  const [centreX, centreY, width, height] = values;
  return { box: { x: centreX - width / 2, y: centreY - height / 2, width, height } };
}

export function readYolo(path: string, text: string, { names, isPose }: YoloSettings): AnnotatedPhoto {
  const annotations = linesIn(text).flatMap((line, index): Annotation[] => {
    const content = line.replace(/#.*/, "").trim();
    if (content === "") return [];
    const row = `row ${index + 1}`;
    const [first, ...words] = content.split(/\s/.test(content) ? /,?\s+/ : ",");
    const id = numberIn(first, `${row}: the class`);
    const values = words.map((word, at) => numberIn(word, `${row}: value ${at + 2}`));
    const { box, corners } = shapeOf(values, row, isPose);
    if (!Number.isInteger(id) || id < 0)
      throw invalidFile(`${row}: the class is ${first}, which is not a whole number from 0`);
    const doubtfulCorners = isPose === undefined ? corners : undefined;
    return [
      {
        box,
        label: names[id] || `${id}`,
        classId: `${id}`,
        doubtfulCorners,
        isIgnored: false,
        where: `${path}: ${row}`,
      },
    ];
  });
  return { source: path, where: path, names: [parse(path).name], isRelative: true, annotations };
}
