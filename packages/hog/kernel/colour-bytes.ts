// The gradients of 8-bit colour rows, eight pixels at a time in 16-bit integers. Their squares fit a float exactly,
// so the results are those of `findGradients`.
import { set } from "@vl/core/kernel/array";
import { Job } from "./layout";

/** Splits `width` pixels of 3 or 4 bytes into three rows of i16, `rowBytes` apart. */
export function splitColours(
  source: usize,
  pixelBytes: usize,
  width: usize,
  target: usize,
  rowBytes: usize,
): void {
  const isRgb = pixelBytes === 3;
  const byColour = isRgb
    ? i8x16(0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11, 0, 0, 0, 0)
    : i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 0, 0, 0, 0);
  const end = target + width * 2;
  let from = source;
  let to = target;
  do {
    const first = i8x16.swizzle(v128.load(from), byColour);
    const second = i8x16.swizzle(v128.load(from + pixelBytes * 4), byColour);
    const redGreen = i32x4.shuffle(first, second, 0, 4, 1, 5);
    v128.store(to, i16x8.extend_low_i8x16_u(redGreen));
    v128.store(to + rowBytes, i16x8.extend_high_i8x16_u(redGreen));
    v128.store(to + rowBytes * 2, i16x8.extend_low_i8x16_u(i32x4.shuffle(first, second, 2, 6, 3, 7)));
    from += pixelBytes * 8;
    to += 16;
  } while (to < end);
}

function alongRow(row: usize): v128 {
  return i16x8.sub(v128.load(row, 2), v128.load(row - 2));
}

function acrossRows(above: usize, below: usize): v128 {
  return i16x8.sub(v128.load(below), v128.load(above));
}

function firstPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

function lastPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** Each colour has a pair of i16, along and across, for each of four pixels. The first wins a tie. */
function storeStrongest(
  red: v128,
  green: v128,
  blue: v128,
  along: usize,
  across: usize,
  length: usize,
): void {
  const redSquare = i32x4.dot_i16x8_s(red, red);
  const greenSquare = i32x4.dot_i16x8_s(green, green);
  const blueSquare = i32x4.dot_i16x8_s(blue, blue);
  const square = i32x4.max_s(redSquare, greenSquare);
  const redOrGreen = v128.bitselect(green, red, i32x4.gt_s(greenSquare, redSquare));
  const pairs = v128.bitselect(blue, redOrGreen, i32x4.gt_s(blueSquare, square));
  v128.store(along, f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(pairs, 16), 16)));
  v128.store(across, f32x4.convert_i32x4_s(i32x4.shr_s(pairs, 16)));
  v128.store(length, f32x4.sqrt(f32x4.convert_i32x4_s(i32x4.max_s(square, blueSquare))));
}

export function findByteGradients(job: Job, above: usize, row: usize, below: usize): void {
  const green = job.rowBytes;
  const blue = green * 2;
  const alongs = job.transposed ? job.nextVotes : job.binOffsets;
  const acrosses = job.transposed ? job.binOffsets : job.nextVotes;
  const lengths = job.votes;
  const end = job.width * 2;
  let at: usize = 0;
  do {
    const redAlong = alongRow(row + at);
    const redAcross = acrossRows(above + at, below + at);
    const greenAlong = alongRow(row + at + green);
    const greenAcross = acrossRows(above + at + green, below + at + green);
    const blueAlong = alongRow(row + at + blue);
    const blueAcross = acrossRows(above + at + blue, below + at + blue);
    const to = at * 2;
    inline.always(
      storeStrongest(
        firstPairs(redAlong, redAcross),
        firstPairs(greenAlong, greenAcross),
        firstPairs(blueAlong, blueAcross),
        alongs + to,
        acrosses + to,
        lengths + to,
      ),
    );
    inline.always(
      storeStrongest(
        lastPairs(redAlong, redAcross),
        lastPairs(greenAlong, greenAcross),
        lastPairs(blueAlong, blueAcross),
        alongs + to + 16,
        acrosses + to + 16,
        lengths + to + 16,
      ),
    );
    at += 16;
  } while (at < end);
  // The outermost columns have no gradient.
  set<f32>(lengths, 0, 0);
  set<f32>(lengths, job.width - 1, 0);
}
