import { checkOptionNames, integerOption } from "@vl/core/authoring";
import { checkedFrames, squareAround, squareOf } from "./frames";
import { inPixels } from "./homography";
import { checkIndex } from "./inverted";
import { groupRows, matchesWith } from "./matches";
import { rank } from "./score";
import type { Hit, Query, SearchIndex, SearchOptions } from "./types";
import { verify } from "./verify";

const USUALLY_CHECKED = 50;
// Fewer inliers tell less about a hit than its score does.
const TELLING_INLIERS = 8;

/**
 * The images most like a query: the verified ones first, then by inliers where there are enough to tell, then by score.
 * @example const [best] = search(index, { words, frames });
 */
export function search(index: SearchIndex, query: Query, options: SearchOptions = {}): Hit[] {
  checkIndex("index", index);
  const frames = checkedFrames("query", query);
  checkOptionNames(options, ["limit", "verify"]);
  const { limit = 10, verify: asked = Math.max(USUALLY_CHECKED, limit) } = options;
  integerOption("limit", limit, 1, Infinity);
  integerOption("verify", asked, 0, Infinity);
  const checked = frames && index.places.length > 0 ? asked : 0;
  const { terms, candidates } = rank(index, query.words, Math.max(limit, checked));
  const side = frames &&
    checked > 0 && { frames, square: squareAround(frames), rowsOf: groupRows(query.words), terms };
  const hits = candidates.map(({ image, score }, place): Hit => {
    const hit = { id: index.ids[image], score, inliers: 0, verified: false, matrix: null };
    const square = squareOf(index, image);
    if (!side || place >= checked || square[2] === 0) return hit;
    const { inliers, model } = verify(matchesWith(index, image, side));
    return {
      ...hit,
      inliers,
      verified: !!model,
      matrix: model ? inPixels(model, square, side.square) : null,
    };
  });
  const strength = ({ verified, inliers }: Hit): number =>
    verified || inliers >= TELLING_INLIERS ? inliers : 0;
  return hits.sort((a, b) => +b.verified - +a.verified || strength(b) - strength(a)).slice(0, limit);
}
