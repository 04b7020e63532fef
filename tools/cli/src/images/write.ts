// Images that are results, and so keep their depth where the format allows.
import { extname } from "node:path";
import { InvalidArgumentError } from "commander";
import { arrayOutputs } from "../arrays/write";
import { stamped } from "../draw/stamp";
import { OutputOption } from "../io/output-option";
import type { Output } from "../io/outputs";
import { descriptorOf } from "../io/targets";
import { toBytes } from "./levels";
import type { Picture } from "./picture";
import { sharp } from "./sharp";

const FORMATS: Record<string, "png" | "jpeg" | "webp" | "tiff"> = {
  ".png": "png",
  ".jpg": "jpeg",
  ".jpeg": "jpeg",
  ".webp": "webp",
  ".tif": "tiff",
  ".tiff": "tiff",
};

export function imageOption(flags: string, description: string): OutputOption {
  return new OutputOption(flags, `${description} (.png, .jpg, .webp, .tif or .npy)`, "picture").argParser(
    (path) => {
      if (FORMATS[extname(path).toLowerCase()] || /\.npy$/i.test(path) || descriptorOf(path) !== undefined)
        return path;
      throw new InvalidArgumentError("The name must end in .png, .jpg, .webp, .tif or .npy.");
    },
  );
}

/** With `pages`, the picture is that many of them, one below the other. */
export async function imageOutput(path: string, picture: Picture, pages = 1): Promise<Output> {
  const { width, height } = picture;
  const channels = picture.channels as 1 | 3;
  if (/\.npy$/i.test(path))
    return arrayOutputs(path, picture.data, channels > 1 ? [height, width, channels] : [height, width])[0];
  const format = FORMATS[extname(path).toLowerCase()] ?? "png";
  const isDeep = picture.data instanceof Uint16Array && (format === "png" || format === "tiff");
  const image = sharp((isDeep ? picture : toBytes(picture)).data, {
    raw: { width, height, channels, pageHeight: height / pages },
    limitInputPixels: false,
  });
  const space = isDeep ? (channels > 1 ? "rgb16" : "grey16") : channels > 1 ? "srgb" : "b-w";
  const options = {
    png: { compressionLevel: 3 },
    tiff: { compression: "deflate" },
    jpeg: { quality: 95 },
    webp: { quality: 95 },
  }[format];
  return { path, contents: await stamped(image).toColourspace(space).toFormat(format, options).toBuffer() };
}
