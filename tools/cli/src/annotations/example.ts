// Reads an annotated photo, and puts its boxes into its pixels.
import type { Box } from "@vl/hog";
import { boxFault, type Example } from "@vl/jobs";
import { about, warn } from "../failure";
import { fullSize, inverse, type Zoom, zoomOf } from "../images/coordinates";
import type { ImageFlags } from "../images/flags";
import type { Picture, Size } from "../images/picture";
import { readPicture } from "../images/read";
import { sharp } from "../images/sharp";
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
): Promise<(box: Box) => Box> {
  if (isRelative) return (box) => zoomBox(box, [full.width, full.height]);
  if (!size || (size.width === full.width && size.height === full.height)) return (box) => box;
  const sizes = `the boxes are for ${size.width}×${size.height} pixels, and ${path} has ${full.width}×${full.height}`;
  if (isSameShape(size, full)) {
    warn(`${where}: ${sizes}, so they are scaled`);
    return (box) => zoomBox(box, [full.width / size.width, full.height / size.height]);
  }
  const { orientation = 1 } = await sharp(path)
    .metadata()
    .catch(() => ({ orientation: 1 }));
  if (orientation < 5 || !isSameShape(size, { width: full.height, height: full.width }))
    throw new Error(`${where}: ${sizes}`);
  return (box) =>
    turned(zoomBox(box, [full.height / size.width, full.width / size.height]), orientation, full);
}

export async function readExample(
  photo: LabelledPhoto,
  flags: ImageFlags,
): Promise<Example & { image: Picture }> {
  const { path, annotations } = photo;
  const image = await about(`${photo.where}: ${path}`, () => readPicture(path, flags));
  const place = annotations.length > 0 ? await placement(photo, fullSize(image)) : (box: Box): Box => box;
  const boxes: Box[] = [];
  const ignore: Box[] = [];
  for (const { box: given, isIgnored, where } of annotations) {
    const box = place(given);
    const isEmpty = !(box.width > 0 && box.height > 0);
    const fault = isEmpty ? "the box's width and height must be above 0" : boxFault(box, fullSize(image));
    if (fault && !isIgnored) throw new Error(`${where}: ${fault}`);
    if (!isEmpty) (isIgnored ? ignore : boxes).push(zoomBox({ ...box, name: where }, inverse(zoomOf(image))));
  }
  return { image, boxes, ignore, name: path };
}
