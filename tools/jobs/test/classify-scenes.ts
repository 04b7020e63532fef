import { Random } from "@vl/core";
import { drawImage } from "@vl/fixtures";

const PATTERNS = {
  across: (_, y, period) => y / period,
  down: (x, _, period) => x / period,
  rings: (x, y, period) => Math.hypot(x - 48, y - 40) / period,
  rising: (x, y, period) => (x - y) / period,
  falling: (x, y, period) => (x + y) / period,
};

/** Noisy stripes of a random period. */
export function pattern(kind, seed) {
  const random = new Random(seed);
  const period = 1 + random.real1();
  return drawImage(96, 80, (x, y) => 110 + 60 * Math.sin(PATTERNS[kind](x, y, period)) + 40 * random.real1());
}

export const tinted = ({ data, ...size }, tint) => ({
  ...size,
  channels: 3,
  data: Uint8Array.from({ length: 3 * data.length }, (_, at) => data[Math.floor(at / 3)] * tint[at % 3]),
});

export const examplesOf = (label, count, first = 0) =>
  Array.from({ length: count }, (_, at) => ({ label, image: pattern(label, first + at) }));
