// Fits a quadratic to the differences of Gaussians around a candidate.
import { set } from "@vl/core/kernel/array";
import { cell, MOST_FITS, setRow, solve, stepFor } from "@vl/core/kernel/peak";
import { AROUND, DOWN, gatherLayer, Search } from "./around";

/** The difference of Gaussians at a byte offset from the sample: `layer` 1 is the level itself. */
function dog(layer: usize, offset: usize): f64 {
  return load<f32>(AROUND + (layer * 3 + 1) * DOWN + 4 + offset);
}

/** Half the central difference along the step `along`. */
function slope(layer: usize, offset: usize, along: usize): f64 {
  return (dog(layer, offset + along) - dog(layer, offset - along)) / 2;
}

/** If the candidate, which `AROUND` surrounds, holds, writes its x, y, level and contrast as doubles to `keypoint`. */
export function refine(search: Search, column: usize, row: usize, keypoint: usize): bool {
  let x = column;
  let y = row;
  for (let fits = 1; fits <= MOST_FITS; fits++) {
    for (let layer: usize = 0; fits > 1 && layer < 3; layer++) gatherLayer(search, layer, x, y);
    const centre = dog(1, 0);
    const gx = slope(1, 0, 4);
    const gy = slope(1, 0, DOWN);
    const gs = (dog(2, 0) - dog(0, 0)) / 2;
    const xx = dog(1, 4) + dog(1, -4) - 2 * centre;
    const yy = dog(1, DOWN) + dog(1, -DOWN) - 2 * centre;
    const xy = (slope(1, DOWN, 4) - slope(1, -DOWN, 4)) / 2;
    const xs = (slope(2, 0, 4) - slope(0, 0, 4)) / 2;
    const ys = (slope(2, 0, DOWN) - slope(0, 0, DOWN)) / 2;
    setRow(0, xx, xy, xs, -gx);
    setRow(1, xy, yy, ys, -gy);
    setRow(2, xs, ys, dog(2, 0) + dog(0, 0) - 2 * centre, -gs);
    const isSolved = solve();
    const dx = isSolved ? cell(0, 3) : 0;
    const dy = isSolved ? cell(1, 3) : 0;
    const ds = isSolved ? cell(2, 3) : 0;
    const stepX = stepFor(dx, x, search.width);
    const stepY = stepFor(dy, y, search.height);
    if ((stepX | stepY) !== 0 && fits < MOST_FITS) {
      x += stepX;
      y += stepY;
      continue;
    }
    const keyX = <f64>x + dx;
    const keyY = <f64>y + dy;
    const edginess = ((xx + yy) * (xx + yy)) / (xx * yy - xy * xy);
    set<f64>(keypoint, 0, keyX);
    set<f64>(keypoint, 1, keyY);
    set<f64>(keypoint, 2, search.level + ds);
    const contrast = abs(centre + (gx * dx + gy * dy + gs * ds) / 2);
    set<f64>(keypoint, 3, contrast);
    const isNear = max(abs(dx), max(abs(dy), abs(ds))) < 1.5 && search.level + ds >= 0;
    const isInside =
      min(keyX, keyY) >= 0 && keyX <= <f64>(search.width - 1) && keyY <= <f64>(search.height - 1);
    return (
      contrast > search.peakThreshold && isNear && isInside && edginess >= 0 && edginess < search.edgeLimit
    );
  }
  return false;
}
