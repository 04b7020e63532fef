// Matches two views of a wall by Hessian-affine features, described by SIFT and by LIOP, and fits their homography.
import { covdet, covdetPatches } from "@vl/covdet";
import { fitHomography, transformPoints } from "@vl/geometry";
import { liop } from "@vl/liop";
import { matchDescriptors } from "@vl/sift";
import { countCorrect, distanceBetween, readGraffiti } from "./graffiti";

const DETECTOR = { method: "hessian", affine: true, orientation: true, descriptor: "sift" } as const;
const LIOP_PATCH = { method: "hessian", extent: 4, smoothing: 0.5 } as const;

export async function run(): Promise<Record<string, number>> {
  const { first, third, homography } = await readGraffiti();
  const from = covdet(first, DETECTOR);
  const to = covdet(third, DETECTOR);
  const bySift = matchDescriptors(from.descriptors, to.descriptors).pairs;

  const fromLiop = liop(covdetPatches(first, from.frames, LIOP_PATCH));
  const toLiop = liop(covdetPatches(third, to.frames, LIOP_PATCH));
  const byLiop = matchDescriptors(fromLiop, toLiop).pairs;

  const fit = fitHomography(from.frames, to.frames, { pairs: bySift });
  if (!fit) throw new Error("No homography fits the matches.");
  const fitted = transformPoints(fit.matrix, from.frames);
  const expected = transformPoints(homography, from.frames);
  let error = 0;
  for (let row = 0; row < fitted.rows; row++)
    error += distanceBetween(fitted, row, expected, row) / fitted.rows;

  return {
    "SIFT matches": bySift.rows,
    "SIFT matches within 3 pixels": countCorrect(homography, from.frames, to.frames, bySift),
    "LIOP matches": byLiop.rows,
    "LIOP matches within 3 pixels": countCorrect(homography, from.frames, to.frames, byLiop),
    "Mean error of the fitted homography, in pixels": Number(error.toFixed(2)),
  };
}
