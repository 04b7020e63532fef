// The page shows the bodies of the functions in this folder as its code, less their `return` lines.
import type { Image } from "@vl/core";
import type { Alignment, AlignOptions } from "@vl/jobs";
import { alignedImage, alignImages } from "@vl/jobs";

type Aligned = { alignment: Alignment | null; aligned: Image | null };

export function align(second: Image, first: Image, options: AlignOptions): Aligned {
  // first and second are ImageData, or any { data, width, height }.
  const alignment = alignImages(second, first, options); // null if they show different things
  const size = { width: first.width, height: first.height };
  const aligned = alignment && alignedImage(second, alignment.matrix, size);
  return { alignment, aligned };
}
