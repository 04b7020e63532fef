import { existsSync } from "node:fs";
import type { Hit } from "@vl/jobs";
import { planSearch, THIS_THREAD } from "@vl/jobs/internal";
import { counted, fullSize } from "@vl/node/internal";
import { openStore, outlineInStore, type Store, searchStore } from "@vl/photo-index/internal";
import { definePictureTask, eachPicture, type PictureFlags, type PictureTask } from "../each-picture";
import { warn } from "../failure";
import { readPicture } from "../images/read";
import { findImages, type Input } from "../io/inputs";
import { expandPattern } from "../io/patterns";
import { drawHits } from "./draw";

export interface QueryFlags extends PictureFlags {
  limit?: number;
  verify?: number;
}

// The most detail that a search looks at.
const MAX_SIDE = 1280;
const GUESSES_SHOWN = 3;
// The largest vocabulary, in an array and in the kernel, and the postings of one query.
const BYTES_PER_THREAD = 2.5e8;

let opened: Promise<Store> | undefined;

function storeOfThread(index: string): Promise<Store> {
  opened ??= openStore(index, false, warn);
  return opened;
}

function describeHit({ id, score, inliers, verified }: Hit): string {
  return `  ${id}: ${verified ? "" : "not verified, "}${counted(inliers, "inlier")}, score ${score.toFixed(3)}`;
}

const queryTask: PictureTask<QueryFlags & { index: string }> = definePictureTask({
  name: "search query",
  remedy: "a lower --verify",
  bytesPerPixel: () => 10,
  bytesPerThread: BYTES_PER_THREAD,
  async analyse({ path }, { index, limit, verify, band, background, maxSide }) {
    const picture = await readPicture(path, { band, background, maxSide, isHasty: true });
    const store = await storeOfThread(index);
    const original = fullSize(picture);
    const hits = await searchStore(store, planSearch(picture, { limit, verify, original }), THIS_THREAD);
    const found = hits.filter(({ verified }) => verified);
    const shown = found.length > 0 && !limit ? found : hits.slice(0, limit ?? GUESSES_SHOWN);
    const nothing = verify === 0 ? "nothing was checked" : "nothing was found";
    return {
      size: `${original.width}×${original.height}`,
      summary: found.length > 0 ? `found ${counted(found.length, "photo")}` : nothing,
      details: shown.map(describeHit),
      result: () => ({ hits }),
      draw: () => drawHits(picture, shown, (hit) => outlineInStore(store, hit)),
      files: () => [],
    };
  },
});

/** A drawing must not replace an indexed photo. Listing those takes a while, and only matters if a file is in the way. */
async function photosAtRisk(store: Store, inputs: Input[], draw: string | undefined): Promise<string[]> {
  const mayReplace = draw && inputs.some(({ name }) => existsSync(expandPattern(draw, name)));
  return mayReplace ? (await store.list("")).map((photo) => store.paths.idOf(photo)) : [];
}

export async function query(index: string, paths: string[], flags: QueryFlags): Promise<void> {
  const store = await storeOfThread(index);
  try {
    const inputs = await findImages(paths);
    const guarded = [index, ...(await photosAtRisk(store, inputs, flags.draw))];
    await eachPicture(queryTask, inputs, { ...flags, maxSide: MAX_SIDE, index }, {}, guarded);
  } finally {
    await store.close();
  }
}
