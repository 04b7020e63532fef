// A SIFT descriptor straight from its definition.
import { referenceGradient, referenceNormalise, shareDirection, triangle } from "@vl/fixtures";

export function referenceDescriptor(level, frame, magnification, windowSize) {
  const [x, y, scale] = frame.map((value) => Math.fround(value) / 2 ** level.octave);
  const [cos, sin, cellSize] = [Math.cos(frame[3]), Math.sin(frame[3]), magnification * scale];
  const radius = Math.floor(2.5 * Math.SQRT2 * cellSize + 0.5);
  const [anchorX, anchorY] = [Math.trunc(x + 0.5), Math.trunc(y + 0.5)];
  const histogram = new Float64Array(128);
  if (anchorX >= level.width || anchorY >= level.height) return histogram;
  for (let q = Math.max(1, anchorY - radius); q <= Math.min(level.height - 2, anchorY + radius); q++) {
    for (let p = Math.max(1, anchorX - radius); p <= Math.min(level.width - 2, anchorX + radius); p++) {
      const [length, angle] = referenceGradient(level, p, q);
      const [u, v] = [((p - x) * cos + (q - y) * sin) / cellSize, ((q - y) * cos - (p - x) * sin) / cellSize];
      const vote = length * Math.exp(-(u * u + v * v) / (2 * windowSize ** 2));
      for (let cell = 0; cell < 16; cell++) {
        shareDirection(
          histogram,
          8 * cell,
          8,
          angle - frame[3],
          vote * triangle(u - (cell % 4) + 1.5) * triangle(v - (cell >> 2) + 1.5),
        );
      }
    }
  }
  return referenceNormalise(histogram);
}
