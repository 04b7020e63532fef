// Each row of the result is a weighted sum of source rows, which is then summed along its length.
import { reserveArray, reserveZeros } from "../arena";
import { get, set } from "../array";
import { loadFloats, storeFloats, sumEachOfFloats } from "../samples";
import { addProduct } from "../vector";

/** For each pixel of the result along one axis: its first source pixel as u32, and `taps` weights. */
@unmanaged
class Axis {
  firsts: usize;
  /** f32, or f64 for doubles. */
  weights: usize;
  taps: usize;
}

@unmanaged
class Resizer {
  across: Axis;
  down: Axis;
  sampleBytes: usize;
  channels: usize;
  sourceWidth: usize;
  width: usize;
  /** One summed source row, with zeros after it for the taps that only pad. */
  row: usize;
}

export function newAxis(firsts: usize, weights: usize, taps: usize): usize {
  const axis = changetype<Axis>(reserveArray<u8>(offsetof<Axis>()));
  axis.firsts = firsts;
  axis.weights = weights;
  axis.taps = taps;
  return changetype<usize>(axis);
}

/** For one channel, `across` must have its taps and its pixels padded to multiples of 4. */
export function newResizer(
  across: usize,
  down: usize,
  sampleBytes: usize,
  channels: usize,
  sourceWidth: usize,
  width: usize,
): Resizer {
  const job = changetype<Resizer>(reserveArray<u8>(offsetof<Resizer>()));
  job.across = changetype<Axis>(across);
  job.down = changetype<Axis>(down);
  job.sampleBytes = sampleBytes;
  job.channels = channels;
  job.sourceWidth = sourceWidth;
  job.width = width;
  job.row = reserveZeros<f64>((sourceWidth + job.across.taps) * channels + 16);
  return job;
}

/** @apart */
function sumDown<T>(job: Resizer, rows: usize, weights: usize): void {
  const samples = job.sourceWidth * job.channels;
  const stride = samples * sizeof<T>();
  const weightsEnd = weights + job.down.taps * 4;
  const row = job.row;
  for (let index: usize = 0; index < samples; index += 16) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let at = rows + index * sizeof<T>();
    let tap = weights;
    do {
      const weight = v128.load32_splat(tap);
      s0 = addProduct<f32>(s0, weight, loadFloats<T>(at));
      s1 = addProduct<f32>(s1, weight, loadFloats<T>(at + 4 * sizeof<T>()));
      s2 = addProduct<f32>(s2, weight, loadFloats<T>(at + 8 * sizeof<T>()));
      s3 = addProduct<f32>(s3, weight, loadFloats<T>(at + 12 * sizeof<T>()));
      at += stride;
      tap += 4;
    } while (tap < weightsEnd);
    v128.store(row + index * 4, s0);
    v128.store(row + index * 4, s1, 16);
    v128.store(row + index * 4, s2, 32);
    v128.store(row + index * 4, s3, 48);
  }
  // What the last block read past the row could be NaN, which a weight of 0 would not silence.
  for (let at = row + samples * 4, end = at + 64; at < end; at += 16) v128.store(at, f32x4.splat(0));
}

/** @apart */
function sumAcrossGray<T>(job: Resizer, target: usize): void {
  const bytes = job.across.taps * 4;
  const firsts = job.across.firsts;
  const row = job.row;
  const width = job.width;
  let weights = job.across.weights;
  let x: usize = 0;
  do {
    const a = row + get<u32>(firsts, x) * 4;
    const b = row + get<u32>(firsts, x + 1) * 4;
    const c = row + get<u32>(firsts, x + 2) * 4;
    const d = row + get<u32>(firsts, x + 3) * 4;
    let s0 = f32x4.mul(v128.load(weights), v128.load(a));
    let s1 = f32x4.mul(v128.load(weights + bytes), v128.load(b));
    let s2 = f32x4.mul(v128.load(weights + bytes * 2), v128.load(c));
    let s3 = f32x4.mul(v128.load(weights + bytes * 3), v128.load(d));
    for (let at: usize = 16; at < bytes; at += 16) {
      s0 = addProduct<f32>(s0, v128.load(weights + at), v128.load(a + at));
      s1 = addProduct<f32>(s1, v128.load(weights + bytes + at), v128.load(b + at));
      s2 = addProduct<f32>(s2, v128.load(weights + bytes * 2 + at), v128.load(c + at));
      s3 = addProduct<f32>(s3, v128.load(weights + bytes * 3 + at), v128.load(d + at));
    }
    storeFloats<T>(target + x * sizeof<T>(), sumEachOfFloats(s0, s1, s2, s3));
    weights += bytes * 4;
    x += 4;
  } while (x < width);
}

/** Four channels at a time. What spills past a pixel is overwritten by the next. @apart */
function sumAcrossColour<T>(job: Resizer, target: usize): void {
  const channels = job.channels;
  const bytes = job.across.taps * 4;
  const firsts = job.across.firsts;
  const row = job.row;
  const width = job.width;
  let weights = job.across.weights;
  let x: usize = 0;
  do {
    let channel: usize = 0;
    do {
      let at = row + (get<u32>(firsts, x) * channels + channel) * 4;
      let sum = f32x4.splat(0);
      let tap: usize = 0;
      do {
        sum = addProduct<f32>(sum, v128.load32_splat(weights + tap), v128.load(at));
        at += channels * 4;
        tap += 4;
      } while (tap < bytes);
      storeFloats<T>(target + (x * channels + channel) * sizeof<T>(), sum);
      channel += 4;
    } while (channel < channels);
    weights += bytes;
  } while (++x < width);
}

function resizeRow<T>(job: Resizer, rows: usize, y: usize, target: usize): void {
  sumDown<T>(job, rows, job.down.weights + y * job.down.taps * 4);
  if (job.channels === 1) sumAcrossGray<T>(job, target);
  else sumAcrossColour<T>(job, target);
}

function weighDoubles(axis: Axis, index: usize, values: usize, step: usize): f64 {
  let sum: f64 = 0;
  for (let tap: usize = 0; tap < axis.taps; tap++)
    sum += get<f64>(axis.weights, index * axis.taps + tap) * get<f64>(values, tap * step);
  return sum;
}

function resizeRowOfDoubles(job: Resizer, rows: usize, y: usize, target: usize): void {
  const channels = job.channels;
  const samples = job.sourceWidth * channels;
  for (let index: usize = 0; index < samples; index++)
    set<f64>(job.row, index, weighDoubles(job.down, y, rows + index * 8, samples));
  for (let x: usize = 0; x < job.width; x++) {
    const first = job.row + get<u32>(job.across.firsts, x) * channels * 8;
    for (let channel: usize = 0; channel < channels; channel++)
      set<f64>(target, x * channels + channel, weighDoubles(job.across, x, first + channel * 8, channels));
  }
}

/** Makes `count` rows from `top` on. `band` holds the source from the first row that they need. */
export function resizeRows(job: Resizer, band: usize, top: usize, count: usize, target: usize): void {
  const pixelBytes = job.channels * job.sampleBytes;
  for (let y = top; y < top + count; y++) {
    const rows =
      band + (get<u32>(job.down.firsts, y) - get<u32>(job.down.firsts, top)) * job.sourceWidth * pixelBytes;
    const to = target + (y - top) * job.width * pixelBytes;
    if (job.sampleBytes === 1) resizeRow<u8>(job, rows, y, to);
    else if (job.sampleBytes === 2) resizeRow<u16>(job, rows, y, to);
    else if (job.sampleBytes === 4) resizeRow<f32>(job, rows, y, to);
    else resizeRowOfDoubles(job, rows, y, to);
  }
}

/** The rounded means of the pairs of bytes that `lanes` puts side by side, in two rows. */
function meansOfFour(at: usize, stride: usize, lanes: v128): v128 {
  const sums = i16x8.add(
    i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(at), lanes)),
    i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(at + stride), lanes)),
  );
  return i16x8.avgr_u(i16x8.shr_u(sums, 1), i16x8.splat(0));
}

/** Halves rows of grey, RGB or RGBA bytes, which is the commonest resize. `stride` is a source row's bytes. */
export function halveRows(band: usize, stride: usize, channels: usize, count: usize, target: usize): void {
  for (let y: usize = 0; y < count; y++) {
    let at = band + y * 2 * stride;
    let to = target + (y * stride) / 2;
    const end = at + stride;
    if (channels === 1) {
      do {
        const low = i16x8.add(
          i16x8.extadd_pairwise_i8x16_u(v128.load(at)),
          i16x8.extadd_pairwise_i8x16_u(v128.load(at + stride)),
        );
        const high = i16x8.add(
          i16x8.extadd_pairwise_i8x16_u(v128.load(at, 16)),
          i16x8.extadd_pairwise_i8x16_u(v128.load(at + stride, 16)),
        );
        v128.store(
          to,
          i8x16.narrow_i16x8_u(
            i16x8.shr_u(i16x8.add(low, i16x8.splat(2)), 2),
            i16x8.shr_u(i16x8.add(high, i16x8.splat(2)), 2),
          ),
        );
        at += 32;
        to += 16;
      } while (at < end);
    } else if (channels === 3) {
      do {
        const lanes = i32x4(0x04010300, 0x09060502, 0x0b080a07, 0);
        const bytes = i8x16.narrow_i16x8_u(
          meansOfFour(at, stride, lanes),
          meansOfFour(at + 12, stride, lanes),
        );
        v128.store(to, i8x16.swizzle(bytes, i32x4(0x03020100, 0x09080504, 0x0d0c0b0a, 0)));
        at += 24;
        to += 12;
      } while (at < end);
    } else {
      do {
        const lanes = i32x4(0x05010400, 0x07030602, 0x0d090c08, 0x0f0b0e0a);
        v128.store(
          to,
          i8x16.narrow_i16x8_u(meansOfFour(at, stride, lanes), meansOfFour(at + 16, stride, lanes)),
        );
        at += 32;
        to += 16;
      } while (at < end);
    }
  }
}
