// Sums over rows, for each mode: the weights q, then q (x − mean), and q (x − mean)². The last two are padded rows of
// `Sum`, side by side. Few posteriors of a row are above the threshold, so only those are visited.
import { bump, get } from "@vl/core/kernel/array";
import { addProduct, loadDoubles } from "@vl/core/kernel/vector";
import { Mixture } from "./mixture";

function loadAs<T, Sum>(address: usize): v128 {
  return sizeof<T>() === sizeof<Sum>() ? v128.load(address) : loadDoubles<T>(address);
}

export function addMoments<T, Sum extends number>(
  mixture: Mixture,
  row: usize,
  mode: usize,
  weight: Sum,
  masses: usize,
  moments: usize,
): void {
  const bytes = (mixture.stride / sizeof<T>()) * sizeof<Sum>();
  const mean = mixture.means + mode * mixture.stride;
  const weights = v128.splat<Sum>(weight);
  bump<f64>(masses, mode, <f64>weight);
  let to = moments + 2 * mode * bytes;
  let at: usize = 0;
  do {
    const gap = v128.sub<Sum>(loadAs<T, Sum>(row + at), loadAs<T, Sum>(mean + at));
    const weighted = v128.mul<Sum>(gap, weights);
    v128.store(to, v128.add<Sum>(v128.load(to), weighted));
    v128.store(to + bytes, addProduct<Sum>(v128.load(to + bytes), weighted, gap));
    to += 16;
    at += (16 / sizeof<Sum>()) * sizeof<T>();
  } while (at < mixture.stride);
}

export function addLikelyModes<T extends number, Sum extends number>(
  mixture: Mixture,
  row: usize,
  posteriors: usize,
  threshold: T,
  masses: usize,
  moments: usize,
): void {
  const thresholds = v128.splat<T>(threshold);
  const lanes = 16 / sizeof<T>();
  // Whole words of flags, since a branch for each vector could not be predicted.
  for (let first: usize = 0; first < mixture.k; first += 32) {
    let flags: u32 = 0;
    for (let at: usize = 0; at < min<usize>(32, mixture.k - first); at += lanes) {
      const isLikely = v128.ge<T>(v128.load(posteriors + (first + at) * sizeof<T>()), thresholds);
      flags |= (<u32>(sizeof<T>() === 4 ? i32x4.bitmask(isLikely) : i64x2.bitmask(isLikely))) << (<u32>at);
    }
    for (; flags; flags &= flags - 1) {
      const mode = first + <usize>ctz(flags);
      addMoments<T, Sum>(mixture, row, mode, <Sum>(<f64>get<T>(posteriors, mode)), masses, moments);
    }
  }
}
