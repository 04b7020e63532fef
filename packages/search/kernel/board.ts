// The images' sums, and the scan that picks the best from them. A score is an image's sum times its factor.
import { reserveArray, reserveZeros } from "@vl/core/kernel/arena";
import { get, roundUp, set } from "@vl/core/kernel/array";

/** Images are scanned in groups of this many. */
const GROUP: usize = 32;
const LEAST_SCORE: f32 = 1e-30;

@unmanaged
class Board {
  images: usize;
  /** f32 per image, padded with zeros to whole groups. */
  sums: usize;
  factors: usize;
  /** f32 per group: its largest factor. These are far fewer bytes than the factors, and rule most groups out. */
  peaks: usize;
}

export function newBoard(sums: usize, factors: usize, images: usize): Board {
  const board = changetype<Board>(reserveArray<u8>(offsetof<Board>()));
  const peaks = reserveZeros<f32>(roundUp(images, GROUP) / GROUP);
  for (let image: usize = 0; image < images; image++)
    set<f32>(peaks, image / GROUP, max(get<f32>(peaks, image / GROUP), get<f32>(factors, image)));
  board.images = images;
  board.sums = sums;
  board.factors = factors;
  board.peaks = peaks;
  return board;
}

/** Puts `score` in place of the least in a heap of f32. */
function replaceLeast(heap: usize, size: usize, score: f32): void {
  let place: usize = 0;
  for (let child: usize = 1; child < size; child = 2 * place + 1) {
    child += usize(child + 1 < size && get<f32>(heap, child + 1) < get<f32>(heap, child));
    if (get<f32>(heap, child) >= score) break;
    set<f32>(heap, place, get<f32>(heap, child));
    place = child;
  }
  set<f32>(heap, place, score);
}

/** Sums are not negative, so they compare as integers do. */
function mostOfSixteen(sums: usize): v128 {
  const early = i32x4.max_s(v128.load(sums), v128.load(sums, 16));
  return i32x4.max_s(early, i32x4.max_s(v128.load(sums, 32), v128.load(sums, 48)));
}

function clearSixteen(sums: usize): void {
  const zero = f32x4.splat(0);
  v128.store(sums, zero);
  v128.store(sums, zero, 16);
  v128.store(sums, zero, 32);
  v128.store(sums, zero, 48);
}

@unmanaged
class Entry {
  image: u32;
  score: f32;
}

/** Lists the images of a group that reach the least score in the heap, and offers them to it. @apart */
function listReaching(board: Board, first: usize, heap: usize, wanted: usize, list: usize): usize {
  const least = f32x4.splat(load<f32>(heap));
  let bits: u32 = 0;
  for (let image: usize = 0; image < GROUP; image += 4) {
    const at = 4 * (first + image);
    const scores = f32x4.mul(v128.load(board.sums + at), v128.load(board.factors + at));
    bits |= i32x4.bitmask(f32x4.ge(scores, least)) << image;
  }
  let end = list;
  for (; bits; bits &= bits - 1, end += offsetof<Entry>()) {
    const image = first + ctz(bits);
    const score = get<f32>(board.sums, image) * get<f32>(board.factors, image);
    changetype<Entry>(end).image = image;
    changetype<Entry>(end).score = score;
    if (score > load<f32>(heap)) replaceLeast(heap, wanted, score);
  }
  return end;
}

/**
 * Lists an `Entry` for the `wanted` best images with a score, and for any that tie with the last of them. Returns
 * how many there are, and leaves all sums 0. `list` has room for every image.
 */
export function takeBest(board: Board, wanted: usize, list: usize): usize {
  // One more, so that an index without images has a least score too.
  const heap = reserveArray<f32>(wanted + 1);
  for (let place: usize = 0; place <= wanted; place++) set<f32>(heap, place, LEAST_SCORE);
  const images = board.images;
  const peaks = board.peaks;
  let end = list;
  for (let first: usize = 0, sums = board.sums; first < images; first += GROUP, sums += GROUP * 4) {
    const most = i32x4.max_s(mostOfSixteen(sums), mostOfSixteen(sums + 64));
    const bounds = f32x4.mul(most, v128.load32_splat(peaks + (first / GROUP) * 4));
    if (v128.any_true(f32x4.ge(bounds, v128.load32_splat(heap))))
      end = listReaching(board, first, heap, wanted, end);
    clearSixteen(sums);
    clearSixteen(sums + 64);
  }
  let count: usize = 0;
  for (let at = list; at < end; at += offsetof<Entry>()) {
    set<u64>(list, count, load<u64>(at));
    count += usize(changetype<Entry>(at).score >= load<f32>(heap));
  }
  return count;
}
