import { fileURLToPath } from "node:url";
import { photoPath } from "@vl/fixtures";
import { readImage } from "@vl/node";
import type { Pixels } from "./sheet";

export function samplePath(name: string): string {
  return fileURLToPath(new URL(`../../../../samples/${name}`, import.meta.url));
}

/** The bundled pictures all have 8 bits, and are grey or RGB. */
export async function picture(path: string): Promise<Pixels> {
  return (await readImage(path)) as Pixels;
}

export function photo(name: string): Promise<Pixels> {
  return picture(photoPath(name));
}

export function sample(name: string): Promise<Pixels> {
  return picture(samplePath(name));
}
