// Images that are results, and so keep their depth where the format allows.
import { descriptorOf, encodePicture, type Picture, WRITTEN_IMAGE_NAME } from "@vl/node/internal";
import { InvalidArgumentError } from "commander";
import { OutputOption } from "../io/output-option";
import type { Output } from "../io/outputs";
import { STAMP_XMP } from "./stamp";

export function imageOption(flags: string, description: string): OutputOption {
  return new OutputOption(flags, `${description} (.png, .jpg, .webp, .tif or .npy)`, "picture").argParser(
    (path) => {
      if (WRITTEN_IMAGE_NAME.test(path) || descriptorOf(path) !== undefined) return path;
      throw new InvalidArgumentError("The name must end in .png, .jpg, .webp, .tif or .npy.");
    },
  );
}

/** With `pages`, the picture is that many of them, one below the other. */
export async function imageOutput(path: string, picture: Picture, pages = 1): Promise<Output> {
  return { path, contents: await encodePicture(path, picture, { pages, xmp: STAMP_XMP }) };
}
