// Reads an annotated photo, and puts its boxes into its pixels.

import { boxFault } from "@vl/core/authoring";
import { about, invalidFile, type Note, noteAbout } from "../faults";
import { fullSize, inverse, type Picture, type Size, zoomOf } from "../images/picture";
import { decodePicture, type ReadOptions } from "../images/read";
import { sharp } from "../images/sharp";
import type { Box, Example } from "../types";
import type { LabelledPhoto } from "./annotation";
import { turned, zoomBox } from "./boxes";

function isSameShape(a: Size, b: Size): boolean {
  return Math.abs((a.width * b.height) / (a.height * b.width) - 1) < 0.02;
}

async function orientationOf(path: string): Promise<number> {
  const metadata = await sharp(path, { limitInputPixels: false })
    .metadata()
    .catch(() => undefined);
  return metadata?.orientation ?? 1;
}

/** Tools that ignore EXIF, and photos that were resized after labelling, both show in the size that the file states. */
async function placement(
  { path, where, size, isRelative }: LabelledPhoto,
  full: Size,
  note: Note,
): Promise<(box: Box) => Box> {
  const orientation = await orientationOf(path);
  const isShapeKept = orientation > 1 && (orientation < 5 || full.width === full.height);
  if (isShapeKept)
    note(
      `${path}: EXIF ${orientation === 3 ? "rotates it by 180°" : "mirrors or rotates it"}, and its boxes are taken to be on the upright photo; ` +
        "check them if the labelling tool ignores EXIF",
    );
  if (isRelative) return (box) => zoomBox(box, [full.width, full.height]);
  if (!size || (size.width === full.width && size.height === full.height)) return (box) => box;
  const sizes = `the boxes are for ${size.width}×${size.height} pixels, and ${path} has ${full.width}×${full.height}`;
  if (isSameShape(size, full)) {
    note(`${where}: ${sizes}, so they are scaled`);
    return (box) => zoomBox(box, [full.width / size.width, full.height / size.height]);
  }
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
    if (photo.isRelative && !isEmpty && Math.max(box.width, box.height) <= 1) {
      note(`${where}: left out an empty box`);
      continue;
    }
    const fault = isEmpty ? "the box's width and height must be above 0" : boxFault(box, fullSize(image));
    if (fault && !isIgnored) throw invalidFile(`${where}: ${fault}`);
    if (!isEmpty) (isIgnored ? ignore : boxes).push(zoomBox({ ...box, name: where }, inverse(zoomOf(image))));
  }
  return { image, boxes, ignore, name: path };
}
