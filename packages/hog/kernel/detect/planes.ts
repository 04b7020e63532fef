// A plane is one colour of an image, as bytes row by row. Each function may write 16 bytes past its end.

/** Copies one channel of `count` interleaved pixels, whose first sample is at `samples`. */
export function splitChannel(samples: usize, channels: usize, count: usize, plane: usize): void {
  const step = channels * 4;
  const picks = i32x4.splat(<i32>channels * 0x03020100);
  const end = plane + count;
  let from = samples;
  let to = plane;
  do {
    const first = i8x16.swizzle(v128.load(from), picks);
    v128.store64_lane(to, i32x4.shuffle(first, i8x16.swizzle(v128.load(from + step), picks), 0, 4, 0, 4), 0);
    from += step * 2;
    to += 8;
  } while (to < end);
}

/** Averages blocks of 2 × 2 pixels. An odd last row or column is left out. */
export function halvePlane(plane: usize, width: usize, height: usize, half: usize): void {
  const halfWidth = width >> 1;
  for (let y: usize = 0; y < height >> 1; y++) {
    const row = plane + 2 * y * width;
    for (let x: usize = 0; x < halfWidth; x += 8) {
      const sums = i16x8.add(
        i16x8.extadd_pairwise_i8x16_u(v128.load(row + 2 * x)),
        i16x8.extadd_pairwise_i8x16_u(v128.load(row + width + 2 * x)),
      );
      const means = i16x8.shr_u(i16x8.add(sums, i16x8.splat(2)), 2);
      v128.store64_lane(half + y * halfWidth + x, i8x16.narrow_i16x8_u(means, means), 0);
    }
  }
}
