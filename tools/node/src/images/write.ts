// Encodes a picture, which keeps its depth where the format allows.
import { extname } from "node:path";
import type { Channels } from "sharp";
import { encodeArray } from "../arrays/write";
import type { Contents } from "../files/replace";
import { toBytes } from "./levels";
import type { Picture } from "./picture";
import { sharp } from "./sharp";

export const WRITTEN_IMAGE_NAME: RegExp = /\.(png|jpe?g|webp|tiff?|npy)$/i;

type Format = "png" | "jpeg" | "webp" | "tiff";

const FORMATS: Record<string, Format> = {
  ".jpg": "jpeg",
  ".jpeg": "jpeg",
  ".webp": "webp",
  ".tif": "tiff",
  ".tiff": "tiff",
};
const SETTINGS: Record<Format, object> = {
  png: { compressionLevel: 3 },
  tiff: { compression: "deflate" },
  jpeg: { quality: 95 },
  webp: { quality: 95 },
};

export interface Encoding {
  /** The picture is this many pages, one below the other. */
  pages?: number;
  /** Metadata to embed. */
  xmp?: string;
}

/** Whether the format of this name holds 16 bits a sample. */
export function holdsDeepSamples(name: string): boolean {
  return !/\.(jpe?g|webp)$/i.test(name);
}

/** In the format of `name`'s extension, or else as PNG. */
export async function encodePicture(
  name: string,
  picture: Picture,
  { pages = 1, xmp }: Encoding = {},
): Promise<Contents> {
  const { width, height, channels } = picture;
  if (/\.npy$/i.test(name))
    return encodeArray(name, picture.data, channels > 1 ? [height, width, channels] : [height, width]);
  const format = FORMATS[extname(name).toLowerCase()] ?? "png";
  const isDeep = picture.data instanceof Uint16Array && holdsDeepSamples(name);
  const { data } = isDeep ? picture : toBytes(picture);
  const raw = { width, height, channels: channels as Channels, pageHeight: height / pages };
  const image = sharp(data, { raw, limitInputPixels: false });
  const spaces = isDeep ? { gray: "grey16", colour: "rgb16" } : { gray: "b-w", colour: "srgb" };
  // Grey with alpha is written as colour, since sharp's grey spaces drop the alpha.
  image.toColourspace(channels > 1 ? spaces.colour : spaces.gray);
  if (format === "jpeg") image.flatten({ background: "white" });
  if (xmp) image.withXmp(xmp);
  return image.toFormat(format, SETTINGS[format]).toBuffer();
}
