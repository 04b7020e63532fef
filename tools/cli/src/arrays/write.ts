import { ARRAY_NAME, descriptorOf, encodeArray, type Numbers } from "@vl/node/internal";
import { InvalidArgumentError } from "commander";
import { OutputOption } from "../io/output-option";
import type { Output } from "../io/outputs";
import { expandPattern } from "../io/patterns";

/** A flag that names an array file to write. */
export function arrayOption(flags: string, description: string): OutputOption {
  return new OutputOption(flags, `${description} (.npy, .csv or .json)`, "array").argParser((path) => {
    if (ARRAY_NAME.test(path) || descriptorOf(path) !== undefined) return path;
    throw new InvalidArgumentError("The name must end in .npy, .csv or .json, or be - for CSV on stdout.");
  });
}

/** The file that an array flag asks for, if any. A % in the name stands for `inputName`, if there is one. */
export function arrayOutputs(
  name: string | undefined,
  data: Numbers,
  shape: readonly number[],
  inputName?: string,
): Output[] {
  if (name === undefined) return [];
  const path = inputName === undefined ? name : expandPattern(name, inputName);
  return [{ path, contents: encodeArray(name, data, shape) }];
}
