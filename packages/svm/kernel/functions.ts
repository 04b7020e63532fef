// Series for exp and log, good to about 1e-13. The standard library's tables would double the binary.

/** For `x` of at most 0. */
export function exponential(x: f64): f64 {
  if (x < -700) return 0;
  const twos = nearest(x * Math.LOG2E);
  const r = x - twos * Math.LN2;
  const tail = 1.0 / 720 + r * (1.0 / 5040 + r * (1.0 / 40320 + r * (1.0 / 362880 + r * (1.0 / 3628800))));
  const series = 1 + r * (1 + r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120 + r * tail)))));
  return series * reinterpret<f64>((<i64>twos + 1023) << 52);
}

/** For `x` above 0. */
export function logarithm(x: f64): f64 {
  const twos = (reinterpret<i64>(x) - reinterpret<i64>(Math.SQRT1_2)) >> 52;
  const m = reinterpret<f64>(reinterpret<i64>(x) - (twos << 52));
  const ratio = (m - 1) / (m + 1);
  const s = ratio * ratio;
  const tail = 1.0 / 9 + s * (1.0 / 11 + s * (1.0 / 13 + s * (1.0 / 15)));
  return <f64>twos * Math.LN2 + 2 * ratio * (1 + s * (1.0 / 3 + s * (0.2 + s * (1.0 / 7 + s * tail))));
}
