import { causeOf, type Picture } from "@vl/node/internal";
import { noteAbout } from "../failure";
import { readPicture } from "./read";

/** A small copy of a photo; or none, with a note, since an index outlives its files. */
export function thumbnailOf(path: string, maxSide: number): Promise<Picture | undefined> {
  return readPicture(path, { maxSide, isHasty: true }, () => {}).catch((error) => {
    noteAbout(path)(`it cannot be shown: ${causeOf(error)}`);
    return undefined;
  });
}
