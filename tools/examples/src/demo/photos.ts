import { photoPath } from "@vl/fixtures";
import { readImage } from "@vl/node";
import type { Pixels } from "./sheet";

/** A bundled photo. They all have 8 bits, and are grey or RGB. */
export async function photo(name: string): Promise<Pixels> {
  return (await readImage(photoPath(name))) as Pixels;
}
