import { createRequire } from "node:module";
import type { Sharp, SharpInput, SharpOptions } from "sharp";

/** sharp, loaded at its first use, since the subcommands for arrays have no need of its time and memory. */
export function sharp(
  ...words: [input: SharpInput, options?: SharpOptions] | [options: SharpOptions]
): Sharp {
  return createRequire(import.meta.url)("sharp")(...words);
}
