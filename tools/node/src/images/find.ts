import type { Note } from "../faults";
import { filesIn, type Walk } from "../files/folders";
import { counted } from "../wording";
import { IMAGE_NAME, UNREAD_IMAGE_NAME } from "./formats";

export async function imagesInFolder(folder: string, walk: Walk, note: Note): Promise<string[]> {
  const files = await filesIn(folder, walk);
  const unread = files.filter((path) => UNREAD_IMAGE_NAME.test(path));
  if (unread.length > 0)
    note(
      `${folder}: passed over ${counted(unread.length, "file")} in unsupported formats, such as ${unread[0]}`,
    );
  return files.filter((path) => IMAGE_NAME.test(path));
}
