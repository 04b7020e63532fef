// A row's sketch is its position along a few principal axes, and then the length of what those leave out.
//
// Projection is scaled so that it lengthens no vector. Then two sketches are never further apart than their rows,
// whatever the axes are, and clamping keeps that true. Only rounding can add to it, which `sketchReach` allows for.
//
// `Widest` is u8 in a kernel that has only bytes, which leaves out the code for floats; any float type keeps it.
import { release, reserve, reserveArray, reserveZeros } from "../arena";
import { get, roundUp, set } from "../array";
import { addDot, sumLanes } from "../byte-rows";
import { addProduct, loadDoubles, ROUNDER, roundedWithin, sumFloatLanes } from "../vector";
import { findAxes, stretchOf } from "./axes";
import { blockBytes, multiplyFour, PITCH, setBlockRow } from "./tile";

/** The largest value in a sketch, and in a centred row of floats. Both keep sums of products within 31 bits. */
const SKETCH_LIMIT: i16 = 4096;
const CENTRED_LIMIT: f64 = 1000;
/** Squares of much smaller gaps than its reciprocal underflow in f32, so sketches must not tell them apart. */
export const MOST_GAIN: f64 = 1e12;
/** Of a row's length: the most by which subtracting squares in f32 can miss the length left out. */
const REMAINDER_ERROR: f32 = 0.0015;

@unmanaged
export class Sketcher {
  valueBytes: usize;
  /** The values in a row, and that rounded up to 8. */
  columns: usize;
  width: usize;
  /** The values in a sketch: a multiple of 8, up to 48. */
  size: usize;
  /** A centred row is (row − mean) × gain, as i16. The mean is i16 for bytes, and f64 for floats. */
  mean: usize;
  gain: f64;
  /** The axes, as blocks. The last is zeros, and keeps the remainder's place. */
  axes: usize;
  /** To a sketch's units: from those of a centred row, and from those of its product with an axis. */
  scale: f32;
  axisScale: f32;
  /** Four rows, `PITCH` apart: centred, their i32 products with the axes, and their sketches. */
  centred: usize;
  products: usize;
  sketches: usize;
  /** For each of the four: its f32 squared length in a sketch's units, and the i32 one of its sketch. */
  lengths: usize;
  norms: usize;
}

export function newSketcher(valueBytes: usize, columns: usize, size: usize): Sketcher {
  const sketcher = changetype<Sketcher>(reserveArray<u8>(offsetof<Sketcher>()));
  sketcher.valueBytes = valueBytes;
  sketcher.columns = columns;
  sketcher.width = roundUp(columns, 8);
  sketcher.size = size;
  sketcher.mean = reserveArray<f64>(columns);
  sketcher.axes = reserve(<f64>((size / 8) * blockBytes(sketcher.width)));
  sketcher.centred = reserveZeros<u8>(PITCH * 8);
  sketcher.products = sketcher.centred + PITCH * 4;
  sketcher.sketches = sketcher.products + size * 4;
  sketcher.lengths = reserveArray<f32>(8);
  sketcher.norms = sketcher.lengths + 16;
  return sketcher;
}

function hasBytes<Widest>(sketcher: Sketcher): bool {
  return sizeof<Widest>() === 1 || sketcher.valueBytes === 1;
}

function valueAt<Widest>(sketcher: Sketcher, row: usize, column: usize): f64 {
  if (hasBytes<Widest>(sketcher)) return <f64>get<u8>(row, column);
  return sketcher.valueBytes === 4 ? <f64>get<f32>(row, column) : get<f64>(row, column);
}

/** Returns the centred row's squared length. */
function centre<Widest>(sketcher: Sketcher, row: usize, centred: usize): f32 {
  const mean = sketcher.mean;
  const columns = sketcher.columns;
  let norm = i32x4.splat(0);
  let column: usize = 0;
  if (hasBytes<Widest>(sketcher)) {
    do {
      const values = i16x8.sub(v128.load8x8_u(row + column), v128.load(mean + column * 2));
      v128.store(centred + column * 2, values);
      norm = addDot(norm, values, values);
      column += 8;
    } while (column < columns);
    return <f32>(<i32>sumLanes(norm));
  }
  const isSingle = sketcher.valueBytes === 4;
  const gain = f64x2.splat(sketcher.gain);
  do {
    const two = isSingle ? loadDoubles<f32>(row + column * 4) : loadDoubles<f64>(row + column * 8);
    const gaps = f64x2.sub(two, v128.load(mean + column * 8));
    const wholes = roundedWithin(f64x2.mul(gaps, gain), -CENTRED_LIMIT, CENTRED_LIMIT);
    const values = i16x8.shuffle(wholes, wholes, 0, 4, 0, 4, 0, 4, 0, 4);
    v128.store32_lane(centred + column * 2, values, 0);
    norm = addDot(norm, values, values);
    column += 2;
  } while (column < columns);
  return <f32>i32x4.extract_lane(norm, 0);
}

function findMean<Widest>(sketcher: Sketcher, rows: usize, step: usize, count: usize): void {
  let widest: f64 = 0;
  for (let column: usize = 0; column < sketcher.columns; column++) {
    let sum: f64 = 0;
    for (let row: usize = 0; row < count; row++) sum += valueAt<Widest>(sketcher, rows + row * step, column);
    const mean = sum / <f64>count;
    if (hasBytes<Widest>(sketcher)) {
      set<i16>(sketcher.mean, column, <i16>mean);
    } else {
      set<f64>(sketcher.mean, column, mean);
      for (let row: usize = 0; row < count; row++) {
        const gap = abs(valueAt<Widest>(sketcher, rows + row * step, column) - mean);
        if (gap > widest) widest = gap;
      }
    }
  }
  sketcher.gain = hasBytes<Widest>(sketcher) ? 1 : min(MOST_GAIN, CENTRED_LIMIT / widest);
}

/** Learns from `count` rows, a multiple of 8, which lie `step` bytes apart. */
export function fitSketcher<Widest>(sketcher: Sketcher, rows: usize, step: usize, count: usize): void {
  const width = sketcher.width;
  const size = sketcher.size;
  const sample = reserveZeros<i16>((count + size) * width);
  const axes = sample + count * width * 2;
  findMean<Widest>(sketcher, rows, step, count);
  let longest: f32 = 1;
  for (let row: usize = 0; row < count; row++)
    longest = max(longest, centre<Widest>(sketcher, rows + row * step, sample + row * width * 2));
  findAxes(sample, count, width, axes, size - 1);
  for (let axis: usize = 0; axis < size; axis++)
    setBlockRow(sketcher.axes, width, axis, axes + axis * width * 2, 0);
  sketcher.scale = <f32>SKETCH_LIMIT / sqrt(longest);
  sketcher.axisScale = sketcher.scale / stretchOf(axes, size, width);
  release(sample);
}

/** Puts a row in one of the four places that `sketchFour` works on. */
export function placeRow<Widest>(sketcher: Sketcher, place: usize, row: usize): void {
  const norm = centre<Widest>(sketcher, row, sketcher.centred + place * PITCH);
  set<f32>(sketcher.lengths, place, norm * sketcher.scale * sketcher.scale);
}

/** `sign` is 1, or −1 for the sketches' negatives. */
export function sketchFour(sketcher: Sketcher, sign: f32): void {
  const size = sketcher.size;
  multiplyFour<i32>(sketcher.centred, sketcher.width, sketcher.axes, size, sketcher.products, PITCH);
  const scale = f32x4.splat(sketcher.axisScale * sign);
  const magic = f32x4.splat(ROUNDER);
  const limit = f32x4.splat(<f32>SKETCH_LIMIT);
  for (let place: usize = 0; place < 4; place++) {
    const products = sketcher.products + place * PITCH;
    const sketch = sketcher.sketches + place * PITCH;
    let squares = f32x4.splat(0);
    let norm = squares;
    let at: usize = 0;
    do {
      const values = f32x4.mul(f32x4.convert_i32x4_s(v128.load(products + at * 4)), scale);
      const clamped = f32x4.pmax(f32x4.pmin(values, limit), f32x4.neg(limit));
      const shorts = i16x8.narrow_i32x4_s(i32x4.sub(f32x4.add(clamped, magic), magic), i32x4.splat(0));
      v128.store64_lane(sketch + at * 2, shorts, 0);
      squares = addProduct<f32>(squares, values, values);
      norm = addDot(norm, shorts, shorts);
      at += 4;
    } while (at < size);
    const left = sqrt(abs(get<f32>(sketcher.lengths, place) - sumFloatLanes(squares)));
    const remainder = <i16>reinterpret<i32>(min(left, <f32>SKETCH_LIMIT) * sign + ROUNDER);
    set<i16>(sketch, size - 1, remainder);
    set<i32>(sketcher.norms, place, sumLanes(norm) + <i32>remainder * <i32>remainder);
  }
}

/** How far a row's sketch can be from the sketch in `place`, if their squared distance is at most `reach`. */
export function sketchReach<Widest>(sketcher: Sketcher, place: usize, reach: f64): f32 {
  // Floats are rounded when centred, by up to a half in each column of each row.
  const centred =
    <f32>(sqrt(reach) * sketcher.gain) + (hasBytes<Widest>(sketcher) ? 0 : sqrt(<f32>sketcher.columns));
  // The other row is at most this one's length plus the distance. Twice the allowance covers sums of floats too.
  const remainders = REMAINDER_ERROR * 2 * sqrt(get<f32>(sketcher.lengths, place));
  return centred * sketcher.scale * (REMAINDER_ERROR * 2 + 1) + remainders + sqrt(<f32>sketcher.size) + 1;
}
