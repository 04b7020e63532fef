// Exponentials of four floats that are not positive. They stop at 2⁻¹⁰⁰, clear of denormals.
import { ROUNDER } from "./vector";

function hornerStep(sum: v128, x: v128, term: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(term));
}

/** 2^x − 1 for |x| ≤ ½, by its series; accurate relative to the result, however small. */
function nearZero(x: v128): v128 {
  let sum = hornerStep(
    hornerStep(f32x4.splat(1.5403530393381608e-4), x, 1.3333558146428443e-3),
    x,
    9.618129107628477e-3,
  );
  sum = hornerStep(hornerStep(sum, x, 5.550410866482158e-2), x, 0.2402265069591007);
  return f32x4.mul(hornerStep(sum, x, 0.6931471805599453), x);
}

/** 2^x + `offset`. With an offset of −1 it stays accurate for tiny x, like expm1. */
export function powerOfTwoPlus(x: v128, offset: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  const clamped = f32x4.pmax(x, f32x4.splat(-100));
  const shifted = f32x4.add(clamped, rounder);
  const whole = i32x4.add(i32x4.shl(shifted, 23), f32x4.splat(1));
  return f32x4.add(
    f32x4.mul(whole, nearZero(f32x4.sub(clamped, f32x4.sub(shifted, rounder)))),
    f32x4.add(whole, offset),
  );
}
