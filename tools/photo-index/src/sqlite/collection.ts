// The file's photos as a collection in memory. Their ids are their keys.
import { type Collection, collectionFromFeatures, decodeCollection, type PhotoFeatures } from "@vl/jobs";
import { searchIndex, type WordImage } from "@vl/search";
import type { Blob, Connection } from "./connection";
import { type Generation, joinParts, wordsOfSerial } from "./generation";
import { featuresOf, type PhotoRow, placesOf } from "./photos";
import { versionOf } from "./schema";

/** From the stored words, in a transaction for each photo, so that other runs can write meanwhile. */
export function collectionFromWords(
  connection: Connection,
  generation: Generation,
  photos: PhotoRow[],
  untrained: number,
): Collection {
  const sizes: number[] = [];
  function* images(): Generator<WordImage> {
    for (const { key, serial } of photos) {
      const { placed, words } = connection.readNow(() => ({
        placed: placesOf(connection, serial),
        words: wordsOfSerial(connection, generation, serial),
      }));
      if (!placed || !words) continue;
      sizes.push(placed.width, placed.height);
      yield { id: key, words, frames: placed.frames };
    }
  }
  const index = searchIndex(images());
  return { vocabulary: generation.vocabulary, index, sizes: Uint32Array.from(sizes), untrained };
}

/** The collection that schema 1 kept, and the last serial in it; nothing if it is damaged. */
function savedBySchema1(connection: Connection): { previous?: Collection; lastSerial: number } {
  try {
    const length = connection.value("SELECT total(length(bytes)) FROM collection");
    const bytes = joinParts(length, (part) =>
      connection.value<Blob>("SELECT bytes FROM collection WHERE part = ?", part),
    );
    return {
      previous: decodeCollection(bytes),
      lastSerial: connection.value("SELECT last_serial FROM state"),
    };
  } catch {
    return { lastSerial: 0 };
  }
}

/** For a read-only file whose own words are missing or damaged. It runs within a transaction. */
export function collectionFromScratch(connection: Connection, photos: PhotoRow[]): Collection {
  const { previous, lastSerial } =
    versionOf(connection) === 1 ? savedBySchema1(connection) : { lastSerial: 0 };
  const kept = photos.map(({ key, serial, count }) => ({
    id: key,
    count,
    hasChanged: serial > lastSerial,
    read: () => featuresOf(connection, serial) as PhotoFeatures,
  }));
  return collectionFromFeatures(kept, { previous });
}
