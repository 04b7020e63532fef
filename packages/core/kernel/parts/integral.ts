// `integralImage` on one channel of bytes.

/** The running sums of 8 shorts. */
function runningSums(shorts: v128): v128 {
  const pairs = i16x8.add(shorts, i64x2.shl(shorts, 16));
  const halves = i16x8.add(pairs, i64x2.shl(pairs, 32));
  return i16x8.add(halves, i8x16.swizzle(halves, i64x2(-1, 0x0706070607060706)));
}

/** Sums `rows` packed rows into as many u32 rows after the one at `above`. Each is written in groups of 8. */
export function sumRows(source: usize, width: usize, rows: usize, above: usize): void {
  for (let y: usize = 0; y < rows; y++) {
    let at = source + y * width;
    const end = at + width;
    let before = above + y * width * 4;
    const down = width * 4;
    let left = i32x4.splat(0);
    do {
      const sums = runningSums(v128.load8x8_u(at));
      const low = i32x4.add(left, i32x4.extend_low_i16x8_u(sums));
      const high = i32x4.add(left, i32x4.extend_high_i16x8_u(sums));
      left = i32x4.shuffle(high, high, 3, 3, 3, 3);
      const first = i32x4.add(low, v128.load(before));
      const second = i32x4.add(high, v128.load(before, 16));
      v128.store(before + down, first);
      v128.store(before + down, second, 16);
      before += 32;
      at += 8;
    } while (at < end);
  }
}
