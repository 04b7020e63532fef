import { type Bytes, type ModelFormat, ModelReader, writeModel } from "@vl/core/authoring";
import { decodeHikmeans, encodeHikmeans } from "@vl/hikmeans";
import { decodeSearchIndex, encodeSearchIndex } from "@vl/search";
import { checkCollection } from "./collection";
import type { Collection } from "./types";
import { DESCRIPTOR_BYTES } from "./vocabulary";

const FORMAT: ModelFormat = { kind: "photos", version: 1, sizeCount: 4 };

/** A collection as one versioned, checksummed buffer. */
export function encodeCollection(collection: Collection): Uint8Array<ArrayBuffer> {
  checkCollection(collection);
  const { vocabulary, index, sizes, untrained } = collection;
  const tree = vocabulary ? encodeHikmeans(vocabulary) : new Uint8Array(0);
  const inverted = encodeSearchIndex(index);
  return writeModel(
    FORMAT,
    [index.ids.length, untrained, tree.length, inverted.length],
    [sizes, tree, inverted],
  );
}

/** Opens what `encodeCollection` or `vl search export` wrote, or throws `INVALID_FILE`. Leave `bytes` unchanged afterwards. */
export function decodeCollection(bytes: Bytes): Collection {
  const reader = new ModelReader(FORMAT, bytes);
  const [photos, untrained, treeBytes, indexBytes] = reader.sizes;
  const sizes = reader.array(Uint32Array, 2 * photos);
  const vocabulary = treeBytes > 0 ? decodeHikmeans(reader.array(Uint8Array, treeBytes)) : null;
  const index = decodeSearchIndex(reader.array(Uint8Array, indexBytes));
  reader.finish();
  if (index.ids.length !== photos || (vocabulary && vocabulary.dimension !== DESCRIPTOR_BYTES))
    reader.refuse("its parts do not fit each other");
  return { vocabulary, index, sizes, untrained };
}
