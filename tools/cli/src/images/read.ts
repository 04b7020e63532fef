import type { DecodedVolume } from "@vl/node";
import {
  causeOf,
  decodePicture,
  type Note,
  type Picture,
  type ReadOptions,
  readSlices,
} from "@vl/node/internal";
import { noteAbout } from "../failure";
import { WALK } from "../io/inputs";

/** A reader's limits are on the file, so they must not get the advice that `withRemedy` has for an algorithm's. */
function plainly(error: unknown): never {
  throw new Error(causeOf(error), { cause: error });
}

export function readPicture(
  path: string,
  options: ReadOptions = {},
  note: Note = noteAbout(path),
): Promise<Picture> {
  return decodePicture(path, options, note).catch(plainly);
}

export function readVolume(path: string, options: ReadOptions, note: Note): Promise<DecodedVolume> {
  return readSlices(path, options, note, WALK).catch(plainly);
}
