import { Random } from "@vl/core";

/** An image of `count` random features on 600 × 400 pixels. */
export function randomImage(id, count, vocabulary, seed) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.res53();
  return {
    id,
    words: Uint32Array.from({ length: count }, () => between(0, vocabulary)),
    frames: Array.from({ length: count }, () => [
      between(0, 600),
      between(0, 400),
      between(1, 9),
      between(0, 6.28),
    ]),
  };
}

export function project([a, b, c, d, e, f, g, h, i], x, y) {
  const w = g * x + h * y + i;
  return [(a * x + b * y + c) / w, (d * x + e * y + f) / w];
}

/** The features that `keeps` picks, as a camera with this homography sees them, among those of `clutter`. */
export function viewOf(image, matrix, clutter, keeps = () => true) {
  const rows = [...image.words.keys()].filter((row) => keeps(image.frames[row], row));
  const frames = rows.map((row) => {
    const [x, y, scale, angle] = image.frames[row];
    const [u, v] = project(matrix, x, y);
    const [tipU, tipV] = project(matrix, x + scale * Math.cos(angle), y + scale * Math.sin(angle));
    return [u, v, Math.hypot(tipU - u, tipV - v), Math.atan2(tipV - v, tipU - u)];
  });
  return {
    words: Uint32Array.from([...rows.map((row) => image.words[row]), ...clutter.words]),
    frames: [...frames, ...clutter.frames],
  };
}
