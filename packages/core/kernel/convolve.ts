// Every filter is a weighted sum of rows: of different rows for a vertical pass, and of one row at
// different offsets for a horizontal one. Sums run in the order of the taps, so results are repeatable to the bit.
import { get, set } from "./array";
import { addProduct } from "./vector";

/** Rows are written in blocks of this many bytes, so each needs room to the next multiple. */
export const BLOCK_BYTES: usize = 128;

/** target = Σ taps[t] × the row at the address rows[t], for f32 or f64. `count` must not be 0. */
export function weighRows<T>(target: usize, bytes: usize, rows: usize, taps: usize, count: usize): void {
  for (let offset: usize = 0; offset < bytes; offset += BLOCK_BYTES) {
    let s0 = i32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    let index: usize = 0;
    do {
      const row = get<usize>(rows, index) + offset;
      const tap = v128.load_splat<T>(taps + index * sizeof<T>());
      s0 = addProduct<T>(s0, tap, v128.load(row));
      s1 = addProduct<T>(s1, tap, v128.load(row, 16));
      s2 = addProduct<T>(s2, tap, v128.load(row, 32));
      s3 = addProduct<T>(s3, tap, v128.load(row, 48));
      s4 = addProduct<T>(s4, tap, v128.load(row, 64));
      s5 = addProduct<T>(s5, tap, v128.load(row, 80));
      s6 = addProduct<T>(s6, tap, v128.load(row, 96));
      s7 = addProduct<T>(s7, tap, v128.load(row, 112));
    } while (++index < count);
    const at = target + offset;
    v128.store(at, s0);
    v128.store(at, s1, 16);
    v128.store(at, s2, 32);
    v128.store(at, s3, 48);
    v128.store(at, s4, 64);
    v128.store(at, s5, 80);
    v128.store(at, s6, 96);
    v128.store(at, s7, 112);
  }
}

/** Lists `count` rows from `first` on. One outside the image is `zeros` or, if that is 0, the nearest row. */
export function listRows(
  rows: usize,
  count: usize,
  image: usize,
  stride: usize,
  height: i32,
  first: i32,
  zeros: usize,
): void {
  for (let index: usize = 0; index < count; index++) {
    const y = first + <i32>index;
    const nearest = max(0, min(y, height - 1));
    set<usize>(rows, index, zeros && nearest !== y ? zeros : image + nearest * stride);
  }
}

/** Lists `count` addresses from `first` on, `step` bytes apart. */
export function listOffsets(rows: usize, count: usize, first: usize, step: usize): void {
  for (let index: usize = 0; index < count; index++) set<usize>(rows, index, first + index * step);
}

/** Repeats the first and last pixels of a row `margin` times outwards. */
export function extendRow<T>(row: usize, width: usize, channels: usize, margin: usize): void {
  const last = width * channels - channels;
  for (let at: usize = 0; at < margin * channels; at++) {
    set<T>(row, -at - 1, get<T>(row, channels - 1 - at));
    set<T>(row, last + channels + at, get<T>(row, last + at));
  }
}
