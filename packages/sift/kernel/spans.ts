// The pixels under a descriptor's turned square, row by row.
import { findGradient } from "./gradient";
import { Frame, Level, rowOf, Span, TILE_HEIGHT } from "./level";
import { Window } from "./window";

/** A row's first and last pixel, which cross if it has none, and u and v at the first. */
@unmanaged
class Ends {
  left: i32;
  right: i32;
  u: f32;
  v: f32;
}

/** Writes `Ends` in the place of each row's `Span`. */
function findEnds(level: Level, frame: Frame, window: Window, stepU: f64, stepV: f64): void {
  // Half the width of the strips |u| < 2.5 and |v| < 2.5 along a row, and how their middles move down the rows.
  const reachU = abs(2.5 / stepU);
  const reachV = abs(2.5 / stepV);
  const slantU = reachU < 1e9 ? stepV / stepU : 0;
  const slantV = reachV < 1e9 ? -stepU / stepV : 0;
  // The right end is negated, so that one vector finds both; a scalar maximum is slow.
  const slantsU = f64x2(slantU, -slantU);
  const slantsV = f64x2(slantV, -slantV);
  const bounds = f64x2(<f64>window.left, -(<f64>window.right));
  const centre = f64x2(frame.x, -frame.x);
  const along = f64x2(stepU, stepV);
  const down = f64x2(-stepV, stepU);
  let at = level.spans;
  let y = window.top;
  do {
    const dy = f64x2.splat(<f64>y - frame.y);
    const ends = f64x2.pmax(
      f64x2.sub(f64x2.mul(dy, slantsU), f64x2.splat(reachU)),
      f64x2.sub(f64x2.mul(dy, slantsV), f64x2.splat(reachV)),
    );
    const span = f64x2.pmax(bounds, f64x2.ceil(f64x2.add(centre, ends)));
    const dx = f64x2.splat(f64x2.extract_lane(f64x2.sub(span, centre), 0));
    const squares = f64x2.add(f64x2.add(f64x2.splat(2.5), f64x2.mul(dx, along)), f64x2.mul(dy, down));
    const pixels = i32x4.mul(i32x4.trunc_sat_f64x2_s_zero(span), i32x4(1, -1, 0, 0));
    v128.store(at, i64x2.shuffle(pixels, f32x4.demote_f64x2_zero(squares), 0, 2));
    at += offsetof<Span>();
  } while (++y <= window.bottom);
}

/** Lists a `Span` for each row that has pixels, finds the gradient under them, and returns the sum of their bytes. */
export function listSpans(level: Level, frame: Frame, window: Window, stepU: f64, stepV: f64): usize {
  findEnds(level, frame, window, stepU, stepV);
  let end = level.spans;
  let bytes: usize = 0;
  let left = i32.MAX_VALUE;
  let right = -1;
  for (let y = window.top, at = level.spans; y <= window.bottom; y++, at += offsetof<Span>()) {
    const ends = changetype<Ends>(at);
    const first = ends.left;
    const last = ends.right;
    if (first <= last) {
      left = min(left, first);
      right = max(right, last);
      const span = changetype<Span>(end);
      span.u = ends.u;
      span.v = ends.v;
      span.lengths = rowOf(level.gradient, y) + first * 4;
      span.bytes = (last - first + 1) * 4;
      span.weights = level.columnWeights + (first - window.left) * 4;
      span.rowWeight = load<f32>(level.rowWeights + (y - window.top) * 4);
      bytes += span.bytes;
      end += offsetof<Span>();
    }
    if (right < 0 || (<usize>(y + 1) % TILE_HEIGHT !== 0 && y < window.bottom)) continue;
    if (level.gaussian) findGradient(level, left, right, y, y);
    left = i32.MAX_VALUE;
    right = -1;
  }
  return bytes;
}
