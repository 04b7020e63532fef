// The page shows the bodies of the functions in this folder as its code, less their `return` lines.
import type { Image } from "@vl/core";
import type { Alignment, AlignOptions } from "@vl/jobs";
import { alignedImage, alignImagesAsync } from "@vl/jobs";
import type { Work } from "../views/types";

type Aligned = { alignment: Required<Alignment> | null; aligned: Image | null };

export async function align(
  second: Image,
  first: Image,
  options: AlignOptions,
  { signal, onProgress }: Work,
): Promise<Aligned> {
  // first and second come from readImage of @vl/browser. The result is null if they show different things.
  const alignment = await alignImagesAsync(second, first, { ...options, signal, onProgress });
  const aligned = alignment && alignedImage(second, alignment.matrix, first);
  return { alignment, aligned };
}
