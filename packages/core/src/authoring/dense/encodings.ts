// The last steps of VLAD and of a Fisher vector, in place.
const LEAST_LENGTH = 1e-12;

export function takeSignedRoots(values: Float64Array): void {
  for (let at = 0; at < values.length; at++)
    values[at] = Math.sign(values[at]) * Math.sqrt(Math.abs(values[at]));
}

export function normalise(values: Float32Array | Float64Array): void {
  let squares = 0;
  for (let at = 0; at < values.length; at++) squares += values[at] * values[at];
  const factor = 1 / Math.max(LEAST_LENGTH, Math.sqrt(squares));
  for (let at = 0; at < values.length; at++) values[at] *= factor;
}
