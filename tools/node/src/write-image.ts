import { type Image, type Samples, VlError } from "@vl/core";
import { checkImage, checkSamples, kindOf, reject } from "@vl/core/authoring";
import { encodePgm } from "@vl/core/pgm";
import { pathOf } from "./arguments";
import { about } from "./faults";
import { type Contents, replaceFile } from "./files/replace";
import { stretched } from "./images/levels";
import { type Picture, rangeOf } from "./images/picture";
import { encodePicture, holdsDeepSamples, WRITTEN_IMAGE_NAME } from "./images/write";
import type { PathLike } from "./types";

function asPicture({ data, ...shape }: Required<Image<Samples>>): Picture {
  if (data.BYTES_PER_ELEMENT === 1)
    return { ...shape, data: new Uint8Array(data.buffer, data.byteOffset, data.length), maxValue: 255 };
  return { ...shape, data: data as Picture["data"], maxValue: data.BYTES_PER_ELEMENT === 2 ? 65535 : 1 };
}

/** 16-bit samples keep their brightness. So do floats from 0 to 1, and others fill the range. */
function inBytes(picture: Picture): Picture {
  const { data, maxValue } = picture;
  const [low, high] = rangeOf(data);
  const range = low >= 0 && high <= maxValue ? [0, maxValue] : [low, high];
  const bytes = stretched(data, range, 255, new Uint8ClampedArray(data.length));
  return asPicture({ ...picture, data: bytes });
}

async function encode(name: string, picture: Picture): Promise<Contents> {
  const { data, width, channels } = picture;
  if (/\.npy$/i.test(name)) return encodePicture(name, picture);
  if (kindOf(data).startsWith("Float")) checkSamples("image.data", data, width, Number.MAX_VALUE, channels);
  const fits = data.BYTES_PER_ELEMENT === 1 || (data.BYTES_PER_ELEMENT === 2 && holdsDeepSamples(name));
  const stored = fits ? picture : inBytes(picture);
  if (!/\.pgm$/i.test(name)) return encodePicture(name, stored);
  if (channels > 1)
    throw new VlError("INVALID_INPUT", "a PGM file holds one channel; convert the image with toGray.");
  return encodePgm({ data: stored.data as Uint8Array | Uint16Array, width, height: stored.height });
}

/**
 * Writes an image in the format of the name's extension: .png, .jpg, .webp, .tif, .pgm or .npy. The file is
 * replaced in one step, so a failure leaves the old one whole.
 * @example await writeImage("aligned.png", aligned);
 */
export async function writeImage(path: PathLike, image: Image): Promise<void> {
  const file = pathOf("path", path);
  if (!WRITTEN_IMAGE_NAME.test(file) && !/\.pgm$/i.test(file))
    reject(
      "INVALID_INPUT",
      "path",
      "a name that ends in .png, .jpg, .webp, .tif, .pgm or .npy",
      file.slice(-40),
    );
  const picture = asPicture(checkImage("image", image));
  await about(`Cannot write ${file}`, async () => replaceFile(file, await encode(file, picture)));
}
