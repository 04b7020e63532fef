import { createRequire } from "node:module";
import type { Sharp, SharpInput, SharpOptions } from "sharp";

/** sharp, loaded at its first use, since a program that reads only arrays has no need of its time and memory. */
export function sharp(
  ...words: [input: SharpInput, options?: SharpOptions] | [options: SharpOptions]
): Sharp {
  return createRequire(import.meta.url)("sharp")(...words);
}
