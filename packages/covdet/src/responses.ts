// The measures whose extrema are features, as streams.
import { differenceResponse, gradientProducts, harrisResponse, hessianResponse } from "./generated/kernel";
import { blurOf, type Method } from "./methods";
import { blurred, gaussian, type Octave, planeWith, type Stream, streamOf } from "./streams";

/** How many rows the search for a peak looks above and below its candidate. */
export const SEARCH_REACH = 6;
/** Harris's window, relative to the level's blur. */
const INTEGRATION_SCALE = 1.4;

/** Makes responses at different scales comparable. */
function normalisationOf(level: number): number {
  return blurOf(0, level) ** 4;
}

function differenceOf(octave: Octave, finer: Stream, coarser: Stream, target: number): Stream {
  const { arena, width } = octave;
  return streamOf(octave, target, (from, to) => {
    coarser.reach(to);
    differenceResponse(arena, { finer: finer.plane, coarser: coarser.plane, target, width, from, to });
  });
}

function hessianOf(octave: Octave, source: Stream, level: number, target: number): Stream {
  const { arena, width, height } = octave;
  const factor = normalisationOf(level);
  return streamOf(octave, target, (from, to) => {
    source.reach(to + 1);
    hessianResponse(arena, { level: source.plane, target, width, height, factor, from, to });
  });
}

function harrisOf(octave: Octave, source: Stream, level: number, target: number): Stream {
  const { arena, width, height } = octave;
  const window = gaussian(arena, INTEGRATION_SCALE * blurOf(0, level));
  const productPlane = (): number => planeWith(octave, 2 * window.radius);
  const planes = { xx: productPlane(), yy: productPlane(), xy: productPlane() };
  const { reach } = streamOf(octave, planes.xx, (from, to) => {
    source.reach(to + 1);
    gradientProducts(arena, { level: source.plane, width, height, ...planes, from, to });
  });
  const smoothed = (plane: number): Stream => blurred(octave, { plane, reach }, window, planeWith(octave, 0));
  const xx = smoothed(planes.xx);
  const yy = smoothed(planes.yy);
  const xy = smoothed(planes.xy);
  const factor = normalisationOf(level);
  return streamOf(octave, target, (from, to) => {
    for (const moment of [xx, yy, xy]) moment.reach(to);
    harrisResponse(arena, { xx: xx.plane, yy: yy.plane, xy: xy.plane, target, width, factor, from, to });
  });
}

/** The responses from the method's first level up to the last that its search reads. */
export function responsesOf(octave: Octave, method: Method, levels: Stream[]): Stream[] {
  // As in VLFeat, a search in space alone leaves out the last level of each octave.
  const count = method.scale === "extremum" ? 5 : 2;
  return Array.from({ length: count }, (_, index) => {
    const target = planeWith(octave, 2 * SEARCH_REACH);
    const level = method.firstLevel + index;
    if (method.response === "difference")
      return differenceOf(octave, levels[index], levels[index + 1], target);
    return (method.response === "hessian" ? hessianOf : harrisOf)(octave, levels[index], level, target);
  });
}
