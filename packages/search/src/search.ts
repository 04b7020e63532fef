import { checkOptionNames, integerOption } from "@vl/core/authoring";
import { checkedFrames, squareAround, squareOf } from "./frames";
import { inPixels } from "./homography";
import { checkIndex } from "./inverted";
import { groupRows, matchesWith } from "./matches";
import { byStrength, USUAL_LIMIT, usuallyChecked } from "./ranking";
import { rank } from "./score";
import type { Hit, Query, SearchIndex, SearchOptions } from "./types";
import { verify } from "./verify";

/**
 * The images most like a query: the verified ones first, then by inliers where there are enough to tell, then by score.
 * @example const [best] = search(index, { words, frames });
 */
export function search(index: SearchIndex, query: Query, options: SearchOptions = {}): Hit[] {
  checkIndex("index", index);
  const frames = checkedFrames("query", query);
  checkOptionNames(options, ["limit", "verify"]);
  const { limit = USUAL_LIMIT } = options;
  integerOption("limit", limit, 1, Infinity);
  const { verify: asked = usuallyChecked(limit) } = options;
  integerOption("verify", asked, 0, Infinity);
  const checked = frames && index.places.length > 0 ? asked : 0;
  const { terms, candidates } = rank(index, query.words, Math.max(limit, checked));
  const hits = candidates.map(
    ({ image, score }): Hit => ({ id: index.ids[image], score, inliers: 0, verified: false, matrix: null }),
  );
  if (!frames || checked === 0) return hits.slice(0, limit);
  const side = { frames, square: squareAround(frames), rowsOf: groupRows(query.words), terms };
  const images = candidates.slice(0, checked).map(({ image }) => image);
  for (const [place, matches] of matchesWith(index, images, side).entries()) {
    const square = squareOf(index, images[place]);
    if (square.side === 0) continue;
    const { inliers, model } = verify(matches);
    Object.assign(hits[place], {
      inliers,
      verified: !!model,
      matrix: model ? inPixels(model, square, side.square) : null,
    });
  }
  return hits.sort(byStrength).slice(0, limit);
}
