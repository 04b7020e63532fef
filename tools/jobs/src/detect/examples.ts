// Photos with boxes, and their checks.
import { type Image, VlError } from "@vl/core";
import { boxFault, checkImage, checkObject, reject } from "@vl/core/authoring";
import type { Box } from "@vl/hog";

/** A photo with the bounding boxes of all its objects. */
export interface Example {
  image: Image;
  /** Every object in the photo; none for a photo without it. A box's `name` is what messages call it. */
  boxes: readonly (Box & { name?: string })[];
  /** Regions that count as neither object nor background, such as crowds. */
  ignore?: readonly Box[];
  /** What messages call this photo. */
  name?: string;
}

export const EXAMPLE_SHAPE = "{ image, boxes }";

export interface CheckedExample {
  image: Required<Image>;
  boxes: (Box & { name: string })[];
  ignore: Box[];
}

export function checkBoxes(name: string, boxes: readonly Box[]): Box[] {
  if (!Array.isArray(boxes)) reject("INVALID_INPUT", name, "an array of boxes", boxes);
  return Array.from(boxes, (box: Box, index) => {
    checkObject(`${name}[${index}]`, box, "{ x, y, width, height }");
    const { x, y, width, height } = box;
    for (const [field, value] of Object.entries({ x, y, width, height })) {
      const isSide = field.length > 1;
      if (!Number.isFinite(value) || (isSide && value <= 0))
        reject(
          "INVALID_INPUT",
          `${name}[${index}].${field}`,
          `a finite number${isSide ? " above 0" : ""}`,
          value,
        );
    }
    return { x, y, width, height };
  });
}

export function checkExample(example: Example, index: number): CheckedExample {
  checkObject(`examples[${index}]`, example, EXAMPLE_SHAPE);
  const path = example.name === undefined ? `examples[${index}].` : `${example.name}: `;
  const image = checkImage(`${path}image`, example.image);
  const boxes = checkBoxes(`${path}boxes`, example.boxes);
  for (const [at, box] of boxes.entries()) {
    const fault = boxFault(box, image);
    if (fault) throw new VlError("INVALID_INPUT", `${path}boxes[${at}]: ${fault}.`);
  }
  const ignore = checkBoxes(`${path}ignore`, example.ignore ?? []);
  const named = boxes.map((box, at) => ({ ...box, name: example.boxes[at].name ?? `${path}boxes[${at}]` }));
  return { image, boxes: named, ignore };
}
