// A view samples an octave bilinearly on a regular grid, and repeats its edge pixels beyond it. Its rows go
// straight into the votes, so no resized image is ever stored.
import { reserve, reserveArray } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";
import { chooseNearestBins } from "../bins";
import { begin, takeRows, windowRow } from "../job";
import { findShortGradients, pairsToFloats, SAMPLE_SCALE } from "../short-gradients";
import { castVotes } from "../votes";

const ORIENTATIONS: usize = 9;
const DIMENSION: usize = 31;
/** Interpolation weights are whole numbers that add up to this. */
const WHOLE: i32 = 128;

/** Sample i of a view lies at `first` + i × `step` in an octave of `size` pixels. `step` is within ±2. */
@unmanaged
class Axis {
  first: f64;
  step: f64;
  count: usize;
  size: usize;
}

/** Four neighbouring samples of a row. */
@unmanaged
class Quad {
  /** Swizzle indices of each sample's two i16 pixels, counted from `offset`. */
  picks: v128;
  /** Their i16 weights. */
  weights: v128;
  /** In the blended row, in bytes. */
  offset: usize;
}
const QUAD_BYTES: usize = 48;

export function newAxis(first: f64, step: f64, count: usize, size: usize): Axis {
  const axis = changetype<Axis>(reserveArray<u8>(offsetof<Axis>()));
  axis.first = first;
  axis.step = step;
  axis.count = count;
  axis.size = size;
  return axis;
}

/** Where a sample lies, in steps of 1 / WHOLE pixel. */
function placeOf(axis: Axis, index: usize): i32 {
  const place = <i32>nearest((axis.first + <f64>index * axis.step) * <f64>WHOLE);
  return max(0, min(place, <i32>(axis.size - 1) * WHOLE));
}

function tabulateQuads(across: Axis): usize {
  const quads = reserveArray<u8>((roundUp(across.count, 8) / 4) * QUAD_BYTES);
  for (let x: usize = 0; x < roundUp(across.count, 8); x += 4) {
    const quad = quads + (x / 4) * QUAD_BYTES;
    const leftmost = min(placeOf(across, x), placeOf(across, x + 3)) / WHOLE;
    changetype<Quad>(quad).offset = leftmost * 2;
    for (let lane: usize = 0; lane < 4; lane++) {
      const place = placeOf(across, x + lane);
      const share = place % WHOLE;
      set<i32>(quad + offsetof<Quad>("picks"), lane, (place / WHOLE - leftmost) * 0x02020202 + 0x03020100);
      set<i32>(quad + offsetof<Quad>("weights"), lane, (share << 16) | (WHOLE - share));
    }
  }
  return quads;
}

/** Blends `count` pixels of two rows into i16. */
function blendRows(upper: usize, lower: usize, share: i32, count: usize, blended: usize): void {
  const upperWeight = i16x8.splat(<i16>(WHOLE - share));
  const lowerWeight = i16x8.splat(<i16>share);
  let x: usize = 0;
  do {
    const above = i16x8.mul(v128.load8x8_u(upper + x), upperWeight);
    v128.store(blended + x * 2, i16x8.add(above, i16x8.mul(v128.load8x8_u(lower + x), lowerWeight)));
    x += 8;
  } while (x < count);
}

function sampleFour(blended: usize, quad: Quad): v128 {
  const pairs = i8x16.swizzle(v128.load(blended + quad.offset), quad.picks);
  return i32x4.shr_u(i32x4.dot_i16x8_s(pairs, quad.weights), ctz((WHOLE * WHOLE) / SAMPLE_SCALE));
}

function sampleRow(blended: usize, quads: usize, count: usize, samples: usize): void {
  const end = samples + count * 2;
  let at = quads;
  let to = samples;
  do {
    const first = sampleFour(blended, changetype<Quad>(at));
    v128.store(to, i16x8.narrow_i32x4_s(first, sampleFour(blended, changetype<Quad>(at + QUAD_BYTES))));
    at += 2 * QUAD_BYTES;
    to += 16;
  } while (to < end);
}

/** The UoCTTI cells of a view, as f32 [component][y][x]. `planes` lists the addresses of 1 or 3 planes. */
export function describeView(
  planes: usize,
  colours: usize,
  across: Axis,
  down: Axis,
  cellSize: usize,
  slopes: usize,
): usize {
  const job = begin(
    across.count,
    down.count,
    cellSize,
    ORIENTATIONS,
    2 * ORIENTATIONS,
    false,
    false,
    0,
    usize.MAX_VALUE,
  );
  const quads = tabulateQuads(across);
  const blended = reserve(<f64>across.size * 2 + 32);
  const firstPixel = placeOf(across, 0) / WHOLE;
  const lastPixel = placeOf(across, across.count - 1) / WHOLE;
  const left = <usize>min(firstPixel, lastPixel);
  const span = <usize>abs(lastPixel - firstPixel) + 2;
  for (let y: usize = 0; y < down.count; y++) {
    const place = placeOf(down, y);
    const share = place % WHOLE;
    for (let colour: usize = 0; colour < colours; colour++) {
      const upper = get<u32>(planes, colour) + <usize>(place / WHOLE) * across.size + left;
      blendRows(upper, share ? upper + across.size : upper, share, span, blended + left * 2);
      sampleRow(blended, quads, across.count, windowRow(job, y) + colour * job.rowBytes);
    }
    if (y < 2) continue;
    findShortGradients(
      job,
      windowRow(job, y - 2),
      windowRow(job, y - 1),
      windowRow(job, y),
      colours > 1,
      SAMPLE_SCALE,
    );
    pairsToFloats(job);
    chooseNearestBins(job, slopes);
    castVotes(job, y - 1);
  }
  return takeRows(job, true, DIMENSION, job.cellsDown);
}
