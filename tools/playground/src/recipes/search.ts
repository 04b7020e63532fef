import type { Image, Matrix } from "@vl/core";
import type { Collection, Hit, Photo } from "@vl/jobs";
import { encodeCollection, hitOutline, photoCollectionAsync, searchPhotosAsync } from "@vl/jobs";
import type { Work } from "../views/types";

export type Found = Hit & { outline: Matrix<Float64Array> | null };
export type Collected = { collection: Collection; file: Uint8Array<ArrayBuffer> };

export async function collect(photos: Photo[], { signal, onProgress }: Work): Promise<Collected> {
  // photos is [{ id, image }, …], with images from readImage of @vl/browser.
  const collection = await photoCollectionAsync(photos, { signal, onProgress });
  const file = encodeCollection(collection); // decodeCollection(file) opens it again
  return { collection, file };
}

export async function query(
  collection: Collection,
  image: Image,
  options: { thorough: boolean },
  { signal }: Work,
): Promise<Found[]> {
  const hits = await searchPhotosAsync(collection, image, { ...options, signal });
  const verified = hits.filter((hit) => hit.verified);
  const found = verified.map((hit) => ({ ...hit, outline: hitOutline(collection, hit) }));
  return found;
}
