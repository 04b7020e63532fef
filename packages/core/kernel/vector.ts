// Small vector operations that WebAssembly lacks, or has only in a slow form.

/** Whole floats from 0 to 2²³ as integers: adding 2²³ leaves the value in the low bits. */
export function floatsToInts(wholes: v128): v128 {
  const magic = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(wholes, magic), magic);
}

export function addTo(address: usize, floats: v128): void {
  v128.store(address, f32x4.add(v128.load(address), floats));
}

export function sumFloatLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
