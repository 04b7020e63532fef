import { type Collection, type Hit, searchPhotos } from "@vl/jobs";
import { counted, fullSize } from "@vl/node/internal";
import { definePictureTask, eachPicture, type PictureFlags, type PictureTask } from "../each-picture";
import { readPicture } from "../images/read";
import { findImages } from "../io/inputs";
import { drawHits } from "./draw";
import { openStore } from "./store";

export interface QueryFlags extends PictureFlags {
  limit?: number;
  verify?: number;
}

// The most detail that a search looks at.
const MAX_SIDE = 1280;
const GUESSES_SHOWN = 3;

function describeHit({ id, score, inliers, verified }: Hit): string {
  return `  ${id}: ${verified ? "" : "not verified, "}${counted(inliers, "inlier")}, score ${score.toFixed(3)}`;
}

const queryTask: PictureTask<QueryFlags & { collection: Collection }> = definePictureTask({
  name: "search query",
  remedy: "a lower --verify",
  bytesPerPixel: () => 10,
  async analyse({ path }, { collection, limit, verify, band, background, maxSide }) {
    const picture = await readPicture(path, { band, background, maxSide, isHasty: true });
    const original = fullSize(picture);
    const hits = searchPhotos(collection, picture, { limit, verify, original });
    const found = hits.filter(({ verified }) => verified);
    const shown = found.length > 0 && !limit ? found : hits.slice(0, limit ?? GUESSES_SHOWN);
    const nothing = verify === 0 ? "nothing was checked" : "nothing was found";
    return {
      size: `${original.width}×${original.height}`,
      summary: found.length > 0 ? `found ${counted(found.length, "photo")}` : nothing,
      details: shown.map(describeHit),
      result: () => ({ hits }),
      draw: () => drawHits(picture, collection, shown),
      files: () => [],
    };
  },
});

export async function query(index: string, paths: string[], flags: QueryFlags): Promise<void> {
  const { collection } = await (await openStore(index)).read();
  const inputs = [index, ...(flags.draw ? collection.index.ids : [])];
  await eachPicture(
    queryTask,
    await findImages(paths),
    { ...flags, maxSide: MAX_SIDE, collection },
    {},
    inputs,
  );
}
