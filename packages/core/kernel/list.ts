// A list of unknown length, which grows at the top of the arena. Reserve nothing else while it grows.
import { reserve } from "./arena";

const SPARE_BYTES: f64 = 16384;

let listLimit: usize = 0;

export function beginList(): usize {
  listLimit = reserve(0);
  return listLimit;
}

function growList(end: usize, bytes: f64): void {
  reserve(<f64>end + bytes - <f64>listLimit + SPARE_BYTES);
  listLimit = reserve(0);
}

/** Makes room for `bytes` more after `end`. */
export function ensureRoom(end: usize, bytes: usize): void {
  if (bytes > listLimit - end) growList(end, <f64>bytes);
}
