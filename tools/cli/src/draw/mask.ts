import { ARRAY_NAME, descriptorOf, rangeOf } from "@vl/node/internal";
import { InvalidArgumentError } from "commander";
import { arrayOutputs } from "../arrays/write";
import { imageOutput } from "../images/write";
import { OutputOption } from "../io/output-option";
import type { Output } from "../io/outputs";

const MASK_NAME = /\.(tiff?|png)$/i;

export function labelsOption(description: string): OutputOption {
  return new OutputOption(
    "--labels <file>",
    `${description} (.tif, .png, .npy, .csv or .json)`,
    "picture",
  ).argParser((path) => {
    if (MASK_NAME.test(path) || ARRAY_NAME.test(path) || descriptorOf(path) !== undefined) return path;
    throw new InvalidArgumentError("The name must end in .tif, .png, .npy, .csv or .json.");
  });
}

/** Labels as an array, or as a 16-bit image with a page for each slice. */
export async function labelsOutput(
  path: string,
  labels: Uint32Array,
  dims: readonly number[],
): Promise<Output> {
  if (!MASK_NAME.test(path)) return arrayOutputs(path, labels, dims.toReversed())[0];
  const [width, height, depth = 1] = dims;
  if (/\.png$/i.test(path) && depth > 1)
    throw new Error("a PNG file holds one slice; give --labels a name that ends in .tif or .npy");
  if (rangeOf(labels)[1] > 65535)
    throw new Error("an image holds at most 65,535 labels; give --labels a name that ends in .npy");
  return imageOutput(
    path,
    { data: new Uint16Array(labels), width, height: height * depth, channels: 1, maxValue: 65535 },
    depth,
  );
}
