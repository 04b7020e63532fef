// Bytes of RGB or RGBA to grey, exactly as `toGray` rounds it.

/** Which bytes of four pixels are red and green, as pairs of i16. Blue follows red by two. */
export function redGreenLanes(channels: usize): v128 {
  return i32x4.add(
    i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(<i32>channels * 0x10001)),
    i32x4.splat(0x80018000),
  );
}

/** The grey of the four pixels at `at`, as whole floats. */
export function grayOfFour(at: usize, lanes: v128): v128 {
  const redGreen = i32x4.dot_i16x8_s(i8x16.swizzle(v128.load(at), lanes), i32x4.splat(0x24b012b));
  const blue = i32x4.dot_i16x8_s(i8x16.swizzle(v128.load(at, 2), lanes), i32x4.splat(114));
  // The extra half keeps the rounded product on the right side of each whole number.
  const thousandths = f32x4.add(f32x4.convert_i32x4_s(i32x4.add(redGreen, blue)), f32x4.splat(500.5));
  return f32x4.floor(f32x4.mul(thousandths, f32x4.splat(0.001)));
}
