// Scores are an f32 for each image. A posting is a u32 with its image above the low byte, and a word's come by image.

function imageAt(posting: usize): u32 {
  return load<u32>(posting) >>> 8;
}

/** For each of four postings, whether the next one has the same image. */
function repeatsAt(at: usize): v128 {
  return i32x4.eq(i32x4.shr_u(v128.load(at), 8), i32x4.shr_u(v128.load(at, 4), 8));
}

/** How many images one or more postings belong to. */
export function countImages(postings: usize, count: usize): u32 {
  const last = postings + 4 * (count - 1);
  let repeats = i32x4.splat(0);
  let at = postings;
  for (; at + 16 <= last; at += 16) repeats = i32x4.sub(repeats, repeatsAt(at));
  let images = <u32>count - i32x4.extract_lane(repeats, 0) - i32x4.extract_lane(repeats, 1);
  images -= i32x4.extract_lane(repeats, 2) + i32x4.extract_lane(repeats, 3);
  for (; at < last; at += 4) if (imageAt(at) === imageAt(at + 4)) images--;
  return images;
}

function add(sums: usize, posting: usize, share: f32): void {
  const sum = sums + 4 * <usize>imageAt(posting);
  store<f32>(sum, load<f32>(sum) + share);
}

/** Adds `weight` to an image's sum for each of its postings. */
export function addWord(postings: usize, count: usize, weight: f32, sums: usize): void {
  const end = postings + 4 * count;
  let at = postings;
  for (; at + 16 <= end; at += 16) {
    add(sums, at, weight);
    add(sums, at + 4, weight);
    add(sums, at + 8, weight);
    add(sums, at + 12, weight);
  }
  for (; at < end; at += 4) add(sums, at, weight);
}

/** After `addWord`, brings an image with n postings down from n times `weight` to √n times. */
export function dampRepeats(postings: usize, count: usize, weight: f32, sums: usize): void {
  const end = postings + 4 * count;
  for (let at = postings; at < end; ) {
    if (!v128.any_true(repeatsAt(at))) {
      at += 16;
      continue;
    }
    const first = at;
    do at += 4;
    while (at < end && imageAt(at) === imageAt(first));
    const times = <f32>((at - first) >> 2);
    if (times > 1) add(sums, first, weight * (sqrt<f32>(times) - times));
  }
}

function reaches(sums: usize, factors: usize, offset: usize, least: v128): v128 {
  return f32x4.ge(f32x4.mul(v128.load(sums + offset), v128.load(factors + offset)), least);
}

/** The first image from `from` on whose sum times its factor is at least `least`; or else `images`. */
export function nextReaching(sums: usize, factors: usize, from: usize, images: usize, least: f32): usize {
  const bounds = f32x4.splat(least);
  let image = from;
  for (; image + 16 <= images; image += 16) {
    const at = 4 * image;
    const early = v128.or(reaches(sums, factors, at, bounds), reaches(sums, factors, at + 16, bounds));
    const late = v128.or(reaches(sums, factors, at + 32, bounds), reaches(sums, factors, at + 48, bounds));
    if (v128.any_true(v128.or(early, late))) break;
  }
  while (image < images && load<f32>(sums + 4 * image) * load<f32>(factors + 4 * image) < least) image++;
  return image;
}
