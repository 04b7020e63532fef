// Scores are an f32 for each image. A posting is a u32 with its image above the low byte, and a word's come by image.

export { newBoard, takeBest } from "../board";

function imageAt(posting: usize): u32 {
  return load<u32>(posting) >>> 8;
}

/** For each of four postings, whether the next one has the same image. */
function repeatsAt(at: usize): v128 {
  return i32x4.eq(i32x4.shr_u(v128.xor(v128.load(at), v128.load(at, 4)), 8), i32x4.splat(0));
}

/** Lists the addresses of the postings whose next one has the same image, and returns how many there are. */
export function listRepeats(postings: usize, count: usize, list: usize): usize {
  const last = postings + 4 * (count - 1);
  let end = list;
  for (let at = postings; at < last; at += 64) {
    const early = i16x8.narrow_i32x4_s(repeatsAt(at), repeatsAt(at + 16));
    const late = i16x8.narrow_i32x4_s(repeatsAt(at + 32), repeatsAt(at + 48));
    for (let bits = i8x16.bitmask(i8x16.narrow_i16x8_s(early, late)); bits; bits &= bits - 1) {
      const posting = at + 4 * ctz(bits);
      if (posting >= last) break;
      store<usize>(end, posting);
      end += 4;
    }
  }
  return (end - list) / 4;
}

function add(sums: usize, posting: usize, share: f32): void {
  const sum = sums + 4 * <usize>imageAt(posting);
  store<f32>(sum, load<f32>(sum) + share);
}

function addFour(sums: usize, postings: usize, share: f32): void {
  add(sums, postings, share);
  add(sums, postings + 4, share);
  add(sums, postings + 8, share);
  add(sums, postings + 12, share);
}

/** Adds `weight` to an image's sum for each of its postings. */
export function addWord(postings: usize, count: usize, weight: f32, sums: usize): void {
  const end = postings + 4 * count;
  let at = postings;
  for (; at + 32 <= end; at += 32) {
    addFour(sums, at, weight);
    addFour(sums, at + 16, weight);
  }
  for (; at < end; at += 4) add(sums, at, weight);
}

/** After `addWord`, brings an image with n postings down from n times `weight` to √n times. */
export function dampRepeats(list: usize, count: usize, weight: f32, sums: usize): void {
  const end = list + 4 * count;
  for (let at = list; at < end; ) {
    const first = load<usize>(at);
    let next = first;
    for (; at < end && load<usize>(at) === next; at += 4) next += 4;
    const times = <f32>((next - first) / 4 + 1);
    add(sums, first, weight * (sqrt<f32>(times) - times));
  }
}
