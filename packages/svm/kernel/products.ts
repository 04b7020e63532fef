// A row times the weights, and a multiple of a row added to them. A dense row is u8 or f32, padded with zeros to a
// multiple of 16 values. A sparse row is groups of four f32 values followed by their four u32 byte offsets.
import { loadFloats } from "@vl/core/kernel/samples";
import { addProduct, sumFloatLanes } from "@vl/core/kernel/vector";

export const GROUP_BYTES: usize = 32;

export function denseDot<T>(row: usize, length: usize, weights: usize): f32 {
  const end = weights + length * 4;
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let from = row;
  let at = weights;
  do {
    s0 = addProduct<f32>(s0, loadFloats<T>(from), v128.load(at));
    s1 = addProduct<f32>(s1, loadFloats<T>(from + 4 * sizeof<T>()), v128.load(at, 16));
    s2 = addProduct<f32>(s2, loadFloats<T>(from + 8 * sizeof<T>()), v128.load(at, 32));
    s3 = addProduct<f32>(s3, loadFloats<T>(from + 12 * sizeof<T>()), v128.load(at, 48));
    from += 16 * sizeof<T>();
    at += 64;
  } while (at < end);
  return sumFloatLanes(f32x4.add(f32x4.add(s0, s1), f32x4.add(s2, s3)));
}

export function denseAdd<T>(row: usize, length: usize, factor: f32, weights: usize): void {
  const factors = f32x4.splat(factor);
  const end = weights + length * 4;
  let from = row;
  let at = weights;
  do {
    v128.store(at, addProduct<f32>(v128.load(at), factors, loadFloats<T>(from)));
    v128.store(at, addProduct<f32>(v128.load(at, 16), factors, loadFloats<T>(from + 4 * sizeof<T>())), 16);
    v128.store(at, addProduct<f32>(v128.load(at, 32), factors, loadFloats<T>(from + 8 * sizeof<T>())), 32);
    v128.store(at, addProduct<f32>(v128.load(at, 48), factors, loadFloats<T>(from + 12 * sizeof<T>())), 48);
    from += 16 * sizeof<T>();
    at += 64;
  } while (at < end);
}

export function sparseDot(row: usize, groups: usize, weights: usize): f32 {
  const end = row + groups * GROUP_BYTES;
  let sum = f32x4.splat(0);
  let at = row;
  do {
    let picked = v128.load32_zero(weights + load<u32>(at, 16));
    picked = v128.load32_lane(weights + load<u32>(at, 20), picked, 1);
    picked = v128.load32_lane(weights + load<u32>(at, 24), picked, 2);
    picked = v128.load32_lane(weights + load<u32>(at, 28), picked, 3);
    sum = addProduct<f32>(sum, picked, v128.load(at));
    at += GROUP_BYTES;
  } while (at < end);
  return sumFloatLanes(sum);
}

function addAt(at: usize, amount: f32): void {
  store<f32>(at, load<f32>(at) + amount);
}

export function sparseAdd(row: usize, groups: usize, factor: f32, weights: usize): void {
  const end = row + groups * GROUP_BYTES;
  let at = row;
  do {
    addAt(weights + load<u32>(at, 16), factor * load<f32>(at));
    addAt(weights + load<u32>(at, 20), factor * load<f32>(at, 4));
    addAt(weights + load<u32>(at, 24), factor * load<f32>(at, 8));
    addAt(weights + load<u32>(at, 28), factor * load<f32>(at, 12));
    at += GROUP_BYTES;
  } while (at < end);
}
