// Adds a program's photos, and removes photos. The caller settles the store afterwards.
import { createHash } from "node:crypto";
import type { OriginalOption, Photo, Stream } from "@vl/jobs";
import { checkPhoto, copiesOf, describePhoto, fullSizeOf, task } from "@vl/jobs/internal";
import { filesAt, photosWithIds } from "./store/ids";
import { Intake, inOrder } from "./store/intake";
import { type Arrival, bytesOf, PROGRAM } from "./store/photo";
import type { Store, Work } from "./store/store";
import type { Removed } from "./types";

type Given = Photo & OriginalOption;
type Checked = Required<ReturnType<typeof checkPhoto>>;

function checked(photo: Given, index: number): Checked {
  const { id, image, name } = checkPhoto(photo, index);
  return { id, image, name, size: fullSizeOf(name, image, photo) };
}

function digestOf({ image, size }: Checked): string {
  const shape = [image.width, image.height, image.channels, size.width, size.height].join();
  return createHash("sha256").update(shape).update(bytesOf(image.data)).digest("hex");
}

/** Takes the first photos' pixels at once. `onEach` hears how many have been described. */
export function photoStorer(
  photos: Stream<Given>,
): (store: Store, work: Work, onEach: (done: number) => void) => Promise<number> {
  const copies = copiesOf(photos, checked);
  return async (store, work, onEach) => {
    const { runner } = work;
    const describe = async (photo: Checked): Promise<Arrival> => {
      const digest = digestOf(photo);
      const { features } = await runner.run({ ...task(describePhoto, photo), spent: photo });
      return { key: photo.id, origin: PROGRAM, bytes: 0, modified: "", digest, features };
    };
    const intake = new Intake(store, work);
    const ids = new Set<string>();
    let done = 0;
    await inOrder(copies(runner.signal), runner.threads + 1, describe, async ({ id }, result) => {
      await intake.take(await result());
      ids.add(id);
      onEach(++done);
    });
    await intake.commit();
    return ids.size;
  };
}

export async function removePhotos(store: Store, ids: string[], work: Work): Promise<Removed> {
  const keys = new Set<string>();
  const missing: string[] = [];
  for (const [at, exact] of (await photosWithIds(store, ids)).entries()) {
    const photos = exact ? [exact] : await filesAt(store, ids[at]);
    if (photos.length === 0) missing.push(ids[at]);
    for (const { key } of photos) keys.add(key);
  }
  await store.remove([...keys], work);
  return { removed: keys.size, missing };
}
