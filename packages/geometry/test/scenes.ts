// Seeded matches with a known model.
import { Random } from "@vl/core";

export const map = (m, [x, y]) =>
  [0, 3].map((row) => (m[row] * x + m[row + 1] * y + m[row + 2]) / (m[6] * x + m[7] * y + m[8]));

export function drawing(seed) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.res53();
  const noisy = (point, noise) =>
    point.map((value) => value + noise * (between(-1, 1) + between(-1, 1) + between(-1, 1)));
  return { between, noisy, point: () => [between(0, 800), between(0, 600)] };
}

export function planarScene(kind, seed, { count = 200, right = 0.2, noise = 0.5 } = {}) {
  const { between, noisy, point } = drawing(seed);
  const [angle, scale] = [between(0, 7), between(0.6, 1.6)];
  const [a, b] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  const skew = () => (kind === "similarity" ? 0 : between(-0.15, 0.15));
  const tilt = () => (kind === "homography" ? between(-3e-4, 3e-4) : 0);
  const truth = [
    a + skew(),
    -b + skew(),
    between(-99, 99),
    b + skew(),
    a + skew(),
    between(-99, 99),
    tilt(),
    tilt(),
    1,
  ];
  const from = Array.from({ length: count }, point);
  return {
    truth,
    from,
    to: from.map((own, row) => noisy(map(truth, row < right * count ? own : point()), noise)),
  };
}

/** Two cameras. The first `flat` of the right points lie on one plane. */
export function spatialScene(seed, { count = 200, right = 0.5, noise = 0.3, flat = 0 } = {}) {
  const { between, noisy, point } = drawing(seed);
  const [turn, shift] = [between(-0.2, 0.2), [between(0.5, 1), between(-0.5, 0.5), between(-0.3, 0.3)]];
  const seen = (x, y, z) => [400 + (700 * x) / z, 300 + (700 * y) / z];
  const exact = Array.from({ length: count * right }, (_, row) => {
    const [x, y] = [between(-3, 3), between(-2, 2)];
    const z = row < flat * right * count ? 7 + 0.3 * x : between(4, 10);
    return [
      seen(x, y, z),
      seen(
        x * Math.cos(turn) + z * Math.sin(turn) + shift[0],
        y + shift[1],
        z * Math.cos(turn) - x * Math.sin(turn) + shift[2],
      ),
    ];
  });
  const [from, to] = [0, 1].map((side) =>
    Array.from({ length: count }, (_, row) => (exact[row] ? noisy(exact[row][side], noise) : point())),
  );
  return { exact, from, to };
}

export function sampson(m, [x, y], [u, v]) {
  const [a, b, c] = [0, 3, 6].map((row) => m[row] * x + m[row + 1] * y + m[row + 2]);
  return (
    Math.abs(a * u + b * v + c) / Math.hypot(a, b, m[0] * u + m[3] * v + m[6], m[1] * u + m[4] * v + m[7])
  );
}
