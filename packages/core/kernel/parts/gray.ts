// `toGray` on bytes.
import { grayOfFour, redGreenLanes } from "../gray";
import { floatsToInts } from "../vector";

/** Writes whole groups of 16 pixels. */
export function grayBytes(source: usize, channels: usize, count: usize, target: usize): void {
  const lanes = redGreenLanes(channels);
  const step = channels * 4;
  let at = source;
  let to = target;
  do {
    const low = i16x8.narrow_i32x4_s(
      floatsToInts(grayOfFour(at, lanes)),
      floatsToInts(grayOfFour(at + step, lanes)),
    );
    at += step * 2;
    const high = i16x8.narrow_i32x4_s(
      floatsToInts(grayOfFour(at, lanes)),
      floatsToInts(grayOfFour(at + step, lanes)),
    );
    at += step * 2;
    v128.store(to, i8x16.narrow_i16x8_u(low, high));
    to += 16;
  } while (to < target + count);
}
