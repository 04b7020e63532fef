// Reads an annotated photo, and puts its boxes into its pixels.

import { boxFault } from "@vl/core/authoring";
import { about, invalidFile, type Note, noteAbout } from "../faults";
import { fullSize, inverse, type Picture, type Size, type Zoom, zoomOf } from "../images/picture";
import { decodePicture, type ReadOptions } from "../images/read";
import { sharp } from "../images/sharp";
import type { Box, Example } from "../types";
import type { LabelledPhoto } from "./read";

export function zoomBox<T extends Box>(box: T, [across, down]: Zoom): T {
  return { ...box, x: box.x * across, y: box.y * down, width: box.width * across, height: box.height * down };
}

function isSameShape(a: Size, b: Size): boolean {
  return Math.abs((a.width * b.height) / (a.height * b.width) - 1) < 0.02;
}

/** From the stored pixels of a photo whose EXIF `orientation`, 5 to 8, swaps its axes, to the upright ones. */
function turned({ x, y, width, height }: Box, orientation: number, upright: Size): Box {
  return {
    x: orientation === 6 || orientation === 7 ? upright.width - y - height : y,
    y: orientation >= 7 ? upright.height - x - width : x,
    width: height,
    height: width,
  };
}

/** Tools that ignore EXIF, and photos that were resized after labelling, both show in the size that the file states. */
async function placement(
  { path, where, size, isRelative }: LabelledPhoto,
  full: Size,
  note: Note,
): Promise<(box: Box) => Box> {
  if (isRelative) return (box) => zoomBox(box, [full.width, full.height]);
  if (!size || (size.width === full.width && size.height === full.height)) return (box) => box;
  const sizes = `the boxes are for ${size.width}×${size.height} pixels, and ${path} has ${full.width}×${full.height}`;
  if (isSameShape(size, full)) {
    note(`${where}: ${sizes}, so they are scaled`);
    return (box) => zoomBox(box, [full.width / size.width, full.height / size.height]);
  }
  const { orientation = 1 } = await sharp(path)
    .metadata()
    .catch(() => ({ orientation: 1 }));
  if (orientation < 5 || !isSameShape(size, { width: full.height, height: full.width }))
    throw invalidFile(`${where}: ${sizes}`);
  return (box) =>
    turned(zoomBox(box, [full.height / size.width, full.width / size.height]), orientation, full);
}

export interface LabelledPicture extends Omit<Example, "image"> {
  image: Picture;
}

export async function readLabelledPicture(
  photo: LabelledPhoto,
  options: ReadOptions,
  note: Note,
): Promise<LabelledPicture> {
  const { path, annotations } = photo;
  const image = await about(`${photo.where}: ${path}`, () =>
    decodePicture(path, options, noteAbout(path, note)),
  );
  const place =
    annotations.length > 0 ? await placement(photo, fullSize(image), note) : (box: Box): Box => box;
  const boxes: Example["boxes"] = [];
  const ignore: Box[] = [];
  for (const { box: given, isIgnored, where } of annotations) {
    const box = place(given);
    const isEmpty = !(box.width > 0 && box.height > 0);
    const fault = isEmpty ? "the box's width and height must be above 0" : boxFault(box, fullSize(image));
    if (fault && !isIgnored) throw invalidFile(`${where}: ${fault}`);
    if (!isEmpty) (isIgnored ? ignore : boxes).push(zoomBox({ ...box, name: where }, inverse(zoomOf(image))));
  }
  return { image, boxes, ignore, name: path };
}
