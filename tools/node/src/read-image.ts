import { checkOptionNames, kindOf } from "@vl/core/authoring";
import { IMAGE_OPTION_NAMES, imageOptions, pathOf, warningOption } from "./arguments";
import { about, noteAbout } from "./faults";
import type { Source } from "./files/byte-reader";
import { decodedImage } from "./images/picture";
import { decodePicture } from "./images/read";
import { readSlices } from "./images/volume";
import type { DecodedImage, DecodedVolume, PathLike, ReadImageOptions, ReadVolumeOptions } from "./types";

/** A file's path or URL, or its bytes. */
export type ImageSource = PathLike | Uint8Array | ArrayBuffer | Blob;

async function sourceOf(source: ImageSource): Promise<Source> {
  const kind = kindOf(source);
  if (kind === "Uint8Array") return source as Uint8Array;
  if (kind === "ArrayBuffer") return new Uint8Array(source as ArrayBuffer);
  if (kind === "Blob" || kind === "File") return new Uint8Array(await (source as Blob).arrayBuffer());
  return pathOf("source", source as PathLike, "a path, a file: URL or a file's bytes");
}

/**
 * Decodes a PNG, JPEG, HEIC, WebP, AVIF, GIF, TIFF, BMP, PBM, PGM, PPM or NumPy file, upright and opaque.
 * @example const image = await readImage("photo.jpg", { maxSide: 1600 });
 */
export async function readImage(source: ImageSource, options: ReadImageOptions = {}): Promise<DecodedImage> {
  checkOptionNames(options, IMAGE_OPTION_NAMES);
  const reading = imageOptions(options);
  const warn = warningOption(options);
  const file = await sourceOf(source);
  const name = typeof file === "string" ? file : "The image's bytes";
  return decodedImage(await about(name, () => decodePicture(file, reading, noteAbout(name, warn))));
}

/**
 * Reads a TIFF stack, a 3-D NumPy array or a folder of slices.
 * @example const { data, dims } = await readVolume("stack.tif");
 */
export async function readVolume(path: PathLike, options: ReadVolumeOptions = {}): Promise<DecodedVolume> {
  const file = pathOf("path", path);
  checkOptionNames(options, ["band", "background", "onWarning"]);
  const { band, background } = imageOptions(options);
  const warn = warningOption(options);
  return about(file, () =>
    readSlices(file, { band, background }, noteAbout(file, warn), { onUnreadable: warn }),
  );
}
