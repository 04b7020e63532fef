// Descriptors of a field: the direction of its edges on a square grid of samples, as bytes around 128.
import { release, reserve } from "@vl/core/kernel/arena";
import { get, set } from "@vl/core/kernel/array";
import { Field, indexOf, meanOf, POINT_BYTES, strengthOf } from "./field";

const GRID: i32 = 8;
/** Two for each sample. */
const VALUES: i32 = 2 * GRID * GRID;
const BYTE_LENGTH: f32 = 480;

/** For each of the field's points, cos 2θ and sin 2θ as f32, times about the root of the edge's relative strength. */
export function edgeDirections(field: Field): usize {
  const directions = reserve(8 * <f64>field.width * <f64>field.height);
  for (let y = 0; y < field.height; y++) {
    for (let x = 0; x < field.width; x++) {
      const offset = indexOf(field, x, y) * POINT_BYTES;
      const vector = f32x4.div(
        v128.load(field.fine + offset),
        strengthOf(field, meanOf(v128.load(field.wide + offset))),
      );
      const weight = <f32>1 / sqrt<f32>(f32x4.extract_lane(vector, 0) + <f32>0.1);
      const index = 2 * (y * field.width + x);
      set<f32>(directions, index, weight * f32x4.extract_lane(vector, 1));
      set<f32>(directions, index + 1, weight * f32x4.extract_lane(vector, 2));
    }
  }
  return directions;
}

/**
 * Describes `count` places, each an x and a y as i32. One step along the grid's rows is `stepX`, `stepY`, which
 * gives its size and its rotation. Writes 128 bytes for each, and its RMS value before scaling as an f32.
 */
export function describePlaces(
  field: Field,
  directions: usize,
  places: usize,
  count: i32,
  stepX: f32,
  stepY: f32,
  descriptors: usize,
  strengths: usize,
): void {
  const values = reserve(<f64>(4 * VALUES));
  // Directions are doubled angles, so they turn twice as far as the grid.
  const squared = stepX * stepX + stepY * stepY;
  const cosine = (stepX * stepX - stepY * stepY) / squared;
  const sine = (<f32>2 * stepX * stepY) / squared;
  const middle = <f32>(GRID - 1) / 2;
  for (let place = 0; place < count; place++) {
    let squares: f32 = 0;
    for (let sample = 0; sample < GRID * GRID; sample++) {
      const across = <f32>(sample % GRID) - middle;
      const down = <f32>(sample / GRID) - middle;
      const x = get<i32>(places, 2 * place) + <i32>nearest<f32>(across * stepX - down * stepY);
      const y = get<i32>(places, 2 * place + 1) + <i32>nearest<f32>(across * stepY + down * stepX);
      const isInside = <u32>x < <u32>field.width && <u32>y < <u32>field.height;
      const first = isInside ? get<f32>(directions, 2 * (y * field.width + x)) : <f32>0;
      const second = isInside ? get<f32>(directions, 2 * (y * field.width + x) + 1) : <f32>0;
      set<f32>(values, 2 * sample, first * cosine + second * sine);
      set<f32>(values, 2 * sample + 1, second * cosine - first * sine);
      squares += first * first + second * second;
    }
    set<f32>(strengths, place, sqrt<f32>(squares / <f32>(GRID * GRID)));
    const scale = f32x4.splat(BYTE_LENGTH / sqrt<f32>(squares + <f32>1e-12));
    for (let index = 0; index < VALUES; index += 4) {
      const scaled = f32x4.add(f32x4.mul(v128.load(values + 4 * index), scale), f32x4.splat(128.5));
      const wholes = i32x4.trunc_sat_f32x4_s(scaled);
      const shorts = i16x8.narrow_i32x4_s(wholes, wholes);
      v128.store32_lane(descriptors + place * VALUES + index, i8x16.narrow_i16x8_u(shorts, shorts), 0);
    }
  }
  release(values);
}
