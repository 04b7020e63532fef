// Correlates templates of one field with another over small shifts.
//
// The fields are cut into cells, and a template is 3 × 3 of them. Each cell is correlated once, so templates
// that overlap share the work. A cell's record holds, as f32, its products with the other field at every shift, that
// field's energy at every shift, and then its own energy.
import { release, reserve, reserveZeros } from "@vl/core/kernel/arena";
import { bump, get, set } from "@vl/core/kernel/array";
import { addTo, sumFloatLanes } from "@vl/core/kernel/vector";
import { Field, indexOf, meanOf, POINT_BYTES, pointCount, strengthOf } from "./field";

const CELL: i32 = 8;
const TEMPLATE_CELLS: i32 = 3;
const REACH: i32 = 6;
const SIDE: i32 = 2 * REACH + 1;
const SHIFTS: i32 = SIDE * SIDE;
const ENERGIES: i32 = SHIFTS;
const OWN_ENERGY: i32 = 2 * SHIFTS;
const RECORD_BYTES: i32 = 16 * ((OWN_ENERGY + 4) >> 2);
/** A packed point is four i16, in which a relative strength of 1 is this. */
const UNIT: f32 = 256;
const PACKED_BYTES: i32 = 8;
/** A shift this many points from the peak, along either axis, is its rival. */
const RIVAL_GAP: i32 = 3;

// The f32 of a template's result.
const SHIFT_X = 0;
const SHIFT_Y = 1;
const PEAK = 2;
const RIVAL = 3;
const UNSHIFTED = 4;
const FIRST_ENERGY = 5;
const SECOND_ENERGY = 6;
const RESULT_BYTES = 28;

/** The field's detail within `spans`, as a share of the local strength, and 0 elsewhere. */
export function packField(field: Field, spans: usize): usize {
  const packed = reserveZeros<u64>(pointCount(field));
  const scale = f32x4(UNIT, UNIT, UNIT, 0);
  for (let y = 0; y < field.height; y++) {
    const end = indexOf(field, get<i32>(spans, 2 * y + 1), y);
    for (let index = indexOf(field, get<i32>(spans, 2 * y), y); index < end; index++) {
      const wide = meanOf(v128.load(field.wide + index * POINT_BYTES));
      const detail = f32x4.sub(meanOf(v128.load(field.fine + index * POINT_BYTES)), wide);
      const relative = f32x4.mul(f32x4.div(detail, strengthOf(field, wide)), scale);
      const wholes = i32x4.trunc_sat_f32x4_s(relative);
      v128.store64_lane(packed + index * PACKED_BYTES, i16x8.narrow_i32x4_s(wholes, wholes), 0);
    }
  }
  return packed;
}

function sumOf(lanes: v128): f32 {
  return sumFloatLanes(f32x4.convert_i32x4_s(lanes));
}

/** Writes the sum of the two cells' products, and `ENERGIES` floats later the second one's energy. */
function multiplyCells(first: usize, second: usize, rowBytes: i32, target: usize): void {
  let products = i32x4.splat(0);
  let energy = products;
  for (let offset = 0; offset < CELL * rowBytes; offset += rowBytes) {
    const a = v128.load(second + offset);
    const b = v128.load(second + offset, 16);
    const c = v128.load(second + offset, 32);
    const d = v128.load(second + offset, 48);
    products = i32x4.add(products, i32x4.dot_i16x8_s(a, v128.load(first + offset)));
    products = i32x4.add(products, i32x4.dot_i16x8_s(b, v128.load(first + offset, 16)));
    products = i32x4.add(products, i32x4.dot_i16x8_s(c, v128.load(first + offset, 32)));
    products = i32x4.add(products, i32x4.dot_i16x8_s(d, v128.load(first + offset, 48)));
    energy = i32x4.add(energy, i32x4.add(i32x4.dot_i16x8_s(a, a), i32x4.dot_i16x8_s(b, b)));
    energy = i32x4.add(energy, i32x4.add(i32x4.dot_i16x8_s(c, c), i32x4.dot_i16x8_s(d, d)));
  }
  store<f32>(target, sumOf(products));
  set<f32>(target, ENERGIES, sumOf(energy));
}

/** @apart */
function correlateCell(first: usize, second: usize, rowBytes: i32, record: usize): void {
  multiplyCells(first, first, rowBytes, record);
  const energy = load<f32>(record);
  memory.fill(record, 0, RECORD_BYTES);
  set<f32>(record, OWN_ENERGY, energy);
  for (let shift = 0; energy > 0 && shift < SHIFTS; shift++) {
    const offset = (shift / SIDE - REACH) * rowBytes + ((shift % SIDE) - REACH) * PACKED_BYTES;
    multiplyCells(first, second + offset, rowBytes, record + 4 * shift);
  }
}

/** Moves a result's shift to the top of the quadratic through the peak's 3 × 3 scores, if that is near. */
function refineShift(peak: usize, result: usize): void {
  const middle = load<f32>(peak);
  const slopeX = (scoreAt(peak, 1, 0) - scoreAt(peak, -1, 0)) / 2;
  const slopeY = (scoreAt(peak, 0, 1) - scoreAt(peak, 0, -1)) / 2;
  const xx = scoreAt(peak, 1, 0) + scoreAt(peak, -1, 0) - 2 * middle;
  const yy = scoreAt(peak, 0, 1) + scoreAt(peak, 0, -1) - 2 * middle;
  const xy = (scoreAt(peak, 1, 1) + scoreAt(peak, -1, -1) - scoreAt(peak, 1, -1) - scoreAt(peak, -1, 1)) / 4;
  const determinant = xx * yy - xy * xy;
  const stepX = (xy * slopeY - yy * slopeX) / determinant;
  const stepY = (xy * slopeX - xx * slopeY) / determinant;
  if (!(determinant > 0 && abs(stepX) < 1.5 && abs(stepY) < 1.5)) return;
  bump<f32>(result, SHIFT_X, stepX);
  bump<f32>(result, SHIFT_Y, stepY);
}

function scoreAt(peak: usize, across: i32, down: i32): f32 {
  return load<f32>(peak + 4 * (down * SIDE + across));
}

/** Turns a template's record into correlations, and sums them up. */
function summarise(record: usize, result: usize): void {
  const own = get<f32>(record, OWN_ENERGY);
  let peak = 0;
  for (let shift = 0; shift < SHIFTS; shift++) {
    const score = get<f32>(record, shift) / sqrt<f32>(own * get<f32>(record, ENERGIES + shift) + <f32>1);
    set<f32>(record, shift, score);
    if (score > get<f32>(record, peak)) peak = shift;
  }
  const peakX = peak % SIDE;
  const peakY = peak / SIDE;
  let rival: f32 = 0;
  let unshifted: f32 = 0;
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++) {
      const score = get<f32>(record, y * SIDE + x);
      if (score > rival && max(abs(x - peakX), abs(y - peakY)) >= RIVAL_GAP) rival = score;
      if (score > unshifted && abs(x - REACH) + abs(y - REACH) <= 1) unshifted = score;
    }
  }
  // A peak at the edge of the search may really lie beyond it, so it does not count as distinct.
  const isInside = max(abs(peakX - REACH), abs(peakY - REACH)) < REACH;
  set<f32>(result, SHIFT_X, <f32>(peakX - REACH));
  set<f32>(result, SHIFT_Y, <f32>(peakY - REACH));
  if (isInside) refineShift(record + 4 * peak, result);
  set<f32>(result, PEAK, get<f32>(record, peak));
  set<f32>(result, RIVAL, isInside ? rival : get<f32>(record, peak));
  set<f32>(result, UNSHIFTED, unshifted);
  const perPoint = UNIT * UNIT * <f32>(CELL * CELL * TEMPLATE_CELLS * TEMPLATE_CELLS);
  set<f32>(result, FIRST_ENERGY, own / perPoint);
  set<f32>(result, SECOND_ENERGY, get<f32>(record, ENERGIES + (SHIFTS >> 1)) / perPoint);
}

/** Writes a result for the template around each cell, row by row. Both packed fields have the size of `field`. */
export function correlateFields(field: Field, first: usize, second: usize, results: usize): void {
  const across = field.width / CELL;
  const down = field.height / CELL;
  const records = reserve(<f64>((across * down + 1) * RECORD_BYTES));
  const sum = records + across * down * RECORD_BYTES;
  for (let cell = 0; cell < across * down; cell++) {
    const offset = indexOf(field, (cell % across) * CELL, (cell / across) * CELL) * PACKED_BYTES;
    correlateCell(
      first + offset,
      second + offset,
      field.stride * PACKED_BYTES,
      records + cell * RECORD_BYTES,
    );
  }
  for (let cell = 0; cell < across * down; cell++) {
    const column = cell % across;
    const row = cell / across;
    memory.fill(sum, 0, RECORD_BYTES);
    for (let y = max(0, row - 1); y < min(down, row + 2); y++) {
      for (let x = max(0, column - 1); x < min(across, column + 2); x++) {
        const record = records + (y * across + x) * RECORD_BYTES;
        for (let at = 0; at < RECORD_BYTES; at += 16) addTo(sum + at, v128.load(record + at));
      }
    }
    summarise(sum, results + cell * RESULT_BYTES);
  }
  release(records);
}
