import type { Image, Matrix } from "@vl/core";
import type { Collection, Hit } from "@vl/jobs";
import { encodeCollection, hitOutline, photoCollection, searchPhotos } from "@vl/jobs";
import type { OnProgress } from "../views/types";

export type Found = Hit & { outline: Matrix<Float64Array> | null };
type Collected = { collection: Collection; file: Uint8Array<ArrayBuffer> };

export function collect(photos: { id: string; image: Image }[], onProgress: OnProgress): Collected {
  // photos is [{ id, image }, …], and an image is ImageData, or any { data, width, height }.
  const collection = photoCollection(photos, { onProgress });
  const file = encodeCollection(collection); // decodeCollection(file) opens it again
  return { collection, file };
}

export function query(collection: Collection, image: Image, options: { thorough: boolean }): Found[] {
  const hits = searchPhotos(collection, image, options).filter((hit) => hit.verified);
  const found = hits.map((hit) => ({ ...hit, outline: hitOutline(collection, hit) }));
  return found;
}
