// The cornerness measures, for the rows `from` up to `to`. A plane is a table of its rows' addresses.
import { get, set } from "@vl/core/kernel/array";
import { differenceRow } from "@vl/core/kernel/gradient";
import { demoted, loadDoubles } from "@vl/core/kernel/vector";

export function differenceResponse(
  finer: usize,
  coarser: usize,
  target: usize,
  width: usize,
  from: usize,
  to: usize,
): void {
  for (let y = from; y < to; y++) {
    const first = get<usize>(finer, y);
    const second = get<usize>(coarser, y);
    const row = get<usize>(target, y);
    let at: usize = 0;
    do {
      v128.store(row + at, f32x4.sub(v128.load(first + at), v128.load(second + at)));
      v128.store(row + at, f32x4.sub(v128.load(first + at, 16), v128.load(second + at, 16)), 16);
      at += 32;
    } while (at < width * 4);
  }
}

/** The determinant of the Hessian times `factor`. The border repeats the nearest response inside. */
export function hessianResponse(
  level: usize,
  target: usize,
  width: usize,
  height: usize,
  factor: f32,
  from: usize,
  to: usize,
): void {
  const factors = f32x4.splat(factor);
  for (let y = from; y < to; y++) {
    const inner = max<usize>(1, min(y, height - 2));
    const above = get<usize>(level, inner - 1) - 4;
    const middle = get<usize>(level, inner) - 4;
    const below = get<usize>(level, inner + 1) - 4;
    const row = get<usize>(target, y);
    let at: usize = 0;
    do {
      const twice = f32x4.add(v128.load(middle + at, 4), v128.load(middle + at, 4));
      const xx = f32x4.sub(f32x4.sub(twice, v128.load(middle + at)), v128.load(middle + at, 8));
      const yy = f32x4.sub(f32x4.sub(twice, v128.load(above + at, 4)), v128.load(below + at, 4));
      const left = f32x4.sub(v128.load(above + at), v128.load(below + at));
      const xy = f32x4.mul(
        f32x4.add(f32x4.sub(left, v128.load(above + at, 8)), v128.load(below + at, 8)),
        f32x4.splat(0.25),
      );
      v128.store(row + at, f32x4.mul(f32x4.sub(f32x4.mul(xx, yy), f32x4.mul(xy, xy)), factors));
      at += 16;
    } while (at < width * 4);
    set<f32>(row, 0, get<f32>(row, 1));
    set<f32>(row, width - 1, get<f32>(row, width - 2));
  }
}

/** Writes gx², gy² and gx × gy. The level's rows must lie evenly apart. */
export function gradientProducts(
  level: usize,
  width: usize,
  height: usize,
  xx: usize,
  yy: usize,
  xy: usize,
  from: usize,
  to: usize,
): void {
  const image = get<usize>(level, 0);
  for (let y = from; y < to; y++) {
    const xs = get<usize>(xx, y);
    const ys = get<usize>(yy, y);
    const mixed = get<usize>(xy, y);
    differenceRow<f32>(image, get<usize>(level, 1) - image, width, height, 1, y, xs, ys);
    for (let at: usize = 0; at < width * 4; at += 16) {
      const gx = v128.load(xs + at);
      const gy = v128.load(ys + at);
      v128.store(xs + at, f32x4.mul(gx, gx));
      v128.store(ys + at, f32x4.mul(gy, gy));
      v128.store(mixed + at, f32x4.mul(gx, gy));
    }
  }
}

const HARRIS_TERMS: usize = memory.data(32, 16);

/** Two responses in f64, from the determinants and squared traces at `terms`. */
function harrisPair(terms: usize, factor: f32): v128 {
  const penalty = f64x2.mul(loadDoubles<f32>(terms + 16), f64x2.splat(0.05));
  return f64x2.mul(f64x2.sub(loadDoubles<f32>(terms), penalty), f64x2.splat(factor));
}

/** Harris's measure times `factor`, from the smoothed products. */
export function harrisResponse(
  xx: usize,
  yy: usize,
  xy: usize,
  target: usize,
  width: usize,
  factor: f32,
  from: usize,
  to: usize,
): void {
  for (let y = from; y < to; y++) {
    const xs = get<usize>(xx, y);
    const ys = get<usize>(yy, y);
    const mixed = get<usize>(xy, y);
    const row = get<usize>(target, y);
    for (let at: usize = 0; at < width * 4; at += 16) {
      const a = v128.load(xs + at);
      const b = v128.load(ys + at);
      const c = v128.load(mixed + at);
      const trace = f32x4.add(a, b);
      v128.store(HARRIS_TERMS, f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, c)));
      v128.store(HARRIS_TERMS, f32x4.mul(trace, trace), 16);
      v128.store(row + at, demoted(harrisPair(HARRIS_TERMS, factor), harrisPair(HARRIS_TERMS + 8, factor)));
    }
  }
}
