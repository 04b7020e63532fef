// Matches two views of a wall by SIFT, and checks the matches against the known homography.
import { matchDescriptors, sift } from "@vl/sift";
import { countCorrect, readGraffiti } from "./graffiti";

export async function run(): Promise<Record<string, number>> {
  const { first, third, homography } = await readGraffiti();
  const from = sift(first);
  const to = sift(third);
  const { pairs } = matchDescriptors(from.descriptors, to.descriptors);
  return { Matches: pairs.rows, "Within 3 pixels": countCorrect(homography, from.frames, to.frames, pairs) };
}
