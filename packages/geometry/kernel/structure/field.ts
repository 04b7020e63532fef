// Where an image's edges are and which way they run, whatever their sign and strength (Ye et al. 2019).
//
// A field has half the image's resolution, and a vector of four f32 at each point: the gradient's magnitude m,
// m cos 2θ, m sin 2θ, and 1 where the image has pixels. Everything outside is 0, so a blurred vector divided by its
// last lane is a mean over the image alone. MARGIN empty points lie around each side.
import { release, reserve, reserveZeroBytes } from "@vl/core/kernel/arena";
import { get } from "@vl/core/kernel/array";

export const MARGIN: i32 = 8;
export const POINT_BYTES: i32 = 16;
/** The widest spacing of a blur's taps. */
const MOST_SPACING: i32 = 3;
// Edges fainter than these are not brought up to full strength: a share of the mean magnitude, and grey levels a pixel.
const FAINT_SHARE: f32 = 0.1;
const FAINT_LEVELS: f32 = 0.15;

@unmanaged
export class Field {
  width: i32;
  height: i32;
  /** Points from one row to the next. */
  stride: i32;
  /** The vectors, blurred a little and blurred widely. */
  fine: usize;
  wide: usize;
  faint: f32;
}

/** How many points lie before the one at x, y. */
export function indexOf(field: Field, x: i32, y: i32): i32 {
  return (y + MARGIN) * field.stride + x + MARGIN;
}

export function pointCount(field: Field): i32 {
  return field.stride * (field.height + 2 * MARGIN);
}

/** Zeros, with room for a blur to read past both ends. */
function reserveGuarded(bytes: i32, rowBytes: i32): usize {
  const guard = MOST_SPACING * rowBytes + 64;
  return reserveZeroBytes(<f64>(bytes + 2 * guard)) + guard;
}

/** Filters f32 by 1 2 1, with the taps `gap` bytes apart. @apart */
function blurAlong(source: usize, target: usize, bytes: i32, gap: i32): void {
  const quarter = f32x4.splat(0.25);
  for (let at = 0; at < bytes; at += 16) {
    const middle = v128.load(source + at);
    const sides = f32x4.add(v128.load(source + at - gap), v128.load(source + at + gap));
    v128.store(target + at, f32x4.mul(f32x4.add(sides, f32x4.add(middle, middle)), quarter));
  }
}

/** Adds `spacing`² / 2 to the variance of the blur. */
function blurField(field: Field, source: usize, target: usize, spare: usize, spacing: i32): void {
  const bytes = pointCount(field) * POINT_BYTES;
  blurAlong(source, spare, bytes, spacing * POINT_BYTES);
  blurAlong(spare, target, bytes, spacing * field.stride * POINT_BYTES);
}

/** The image as f32, blurred by σ = 1. Its outer two pixels are not valid. */
function blurredImage(image: usize, width: i32, height: i32): usize {
  const bytes = 4 * width * height;
  const floats = reserveGuarded(bytes, 4 * width);
  const spare = reserveGuarded(bytes, 4 * width);
  for (let at = 0; at < width * height; at += 4) {
    const wholes = i32x4.extend_low_i16x8_u(v128.load8x8_u(image + at));
    v128.store(floats + 4 * at, f32x4.convert_i32x4_s(wholes));
  }
  for (let pass = 0; pass < 2; pass++) {
    blurAlong(floats, spare, bytes, 4);
    blurAlong(spare, floats, bytes, 4 * width);
  }
  return floats;
}

/** The vector of the 2 × 2 pixels whose first is at `pixel`. */
function vectorAt(pixel: usize, rowBytes: i32): v128 {
  const dx = f32x4.sub(block(pixel + 4, rowBytes), block(pixel - 4, rowBytes));
  const dy = f32x4.sub(block(pixel + rowBytes, rowBytes), block(pixel - rowBytes, rowBytes));
  const xx = f32x4.mul(dx, dx);
  const yy = f32x4.mul(dy, dy);
  const magnitude = f32x4.sqrt(f32x4.add(f32x4.add(xx, yy), f32x4.splat(1e-6)));
  const inverse = f32x4.div(f32x4.splat(1), magnitude);
  const cosine = f32x4.mul(f32x4.sub(xx, yy), inverse);
  const sine = f32x4.mul(f32x4.mul(f32x4.add(dx, dx), dy), inverse);
  // The differences span two pixels, so eight times the mean of the four is their sum.
  const sums = pairSums(pairSums(magnitude, cosine), pairSums(sine, f32x4.splat(2)));
  return f32x4.mul(sums, f32x4.splat(0.125));
}

function block(pixel: usize, rowBytes: i32): v128 {
  return v128.load64_lane(pixel + rowBytes, v128.load64_zero(pixel), 1);
}

function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** Writes the vectors of a row's span, and returns `total` plus those. @apart */
function measureRow(field: Field, floats: usize, width: i32, y: i32, spans: usize, total: v128): v128 {
  const end = get<i32>(spans, 2 * y + 1);
  let sum = total;
  for (let x = get<i32>(spans, 2 * y); x < end; x++) {
    const vector = vectorAt(floats + 8 * (y * width + x), 4 * width);
    v128.store(field.fine + indexOf(field, x, y) * POINT_BYTES, vector);
    sum = f32x4.add(sum, vector);
  }
  return sum;
}

/** Returns the mean magnitude. */
function measureEdges(field: Field, image: usize, width: i32, height: i32, spans: usize): f32 {
  const floats = blurredImage(image, width, height);
  let total = f32x4.splat(1e-6);
  for (let y = 0; y < field.height; y++) total = measureRow(field, floats, width, y, spans, total);
  return f32x4.extract_lane(total, 0) / f32x4.extract_lane(total, 3);
}

/**
 * The field of a grey image of bytes. `spans` has the first point and the end of each of the field's rows, as i32,
 * and must keep two points from the image's edges. The fine blur has σ = 0.7 points, or 2.1 if `isCoarse`.
 */
export function newField(image: usize, width: i32, height: i32, spans: usize, isCoarse: bool): Field {
  const field = changetype<Field>(reserve(<f64>offsetof<Field>()));
  field.width = width >> 1;
  field.height = height >> 1;
  field.stride = field.width + 2 * MARGIN;
  const bytes = pointCount(field) * POINT_BYTES;
  const rowBytes = field.stride * POINT_BYTES;
  field.fine = reserveGuarded(bytes, rowBytes);
  field.wide = reserveGuarded(bytes, rowBytes);
  const scratch = reserve(0);
  field.faint = FAINT_SHARE * measureEdges(field, image, width, height, spans) + FAINT_LEVELS;
  release(scratch);
  const spare = reserveGuarded(bytes, rowBytes);
  blurField(field, field.fine, field.fine, spare, 1);
  for (let pass = 0; isCoarse && pass < 2; pass++) blurField(field, field.fine, field.fine, spare, 2);
  blurField(field, field.fine, field.wide, spare, 2);
  for (let pass = 0; pass < 2; pass++) blurField(field, field.wide, field.wide, spare, MOST_SPACING);
  release(scratch);
  return field;
}

/** A blurred vector as a mean over the image's pixels alone. */
export function meanOf(vector: v128): v128 {
  return f32x4.div(vector, f32x4.add(f32x4.shuffle(vector, vector, 3, 3, 3, 3), f32x4.splat(1e-3)));
}

/** What to divide by, so that faint and strong edges count alike. */
export function strengthOf(field: Field, wideMean: v128): v128 {
  return f32x4.add(f32x4.shuffle(wideMean, wideMean, 0, 0, 0, 0), f32x4.splat(field.faint));
}
