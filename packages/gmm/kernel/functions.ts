// The standard library's versions of these bring 6 kB of tables.

const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

/** For x from −700 to 0. */
export function exponential(x: f64): f64 {
  const twos = nearest(x * Math.LOG2E);
  const rest = x - twos * LN2_HIGH - twos * LN2_LOW;
  let sum: f64 = 1;
  for (let term: f64 = 13; term > 0; term--) sum = 1 + sum * (rest / term);
  return sum * reinterpret<f64>((i64(twos) + 1023) << 52);
}

/** For x of at least 1, by the series of artanh. */
export function logarithm(x: f64): f64 {
  const twos = (reinterpret<i64>(x * Math.SQRT2) >> 52) - 1023;
  const near = reinterpret<f64>(reinterpret<i64>(x) - (twos << 52));
  const ratio = (near - 1) / (near + 1);
  let sum: f64 = 0;
  for (let odd: f64 = 21; odd > 0; odd -= 2) sum = 1 / odd + sum * (ratio * ratio);
  return 2 * ratio * sum + f64(twos) * Math.LN2;
}
