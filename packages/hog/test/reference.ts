// HOG straight from its definition, in doubles.

function nearestBin(position, n) {
  const below = Math.floor(position);
  const [a, b] = [below % (2 * n), (below + 1) % (2 * n)];
  if (Math.abs(position - below - 0.5) > 1e-12) return position - below < 0.5 ? a : b;
  return (a % n) - (b % n) < 0 || (a % n === b % n && a < b) ? a : b;
}

/** Each inner pixel's gradient in its strongest channel. */
export function gradients({ data, width, height, channels }) {
  const modulus = new Float64Array(width * height);
  const angle = new Float64Array(width * height);
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      for (let c = 0; c < (channels < 3 ? 1 : 3); c++) {
        const at = (dx, dy) => data[((y + dy) * width + x + dx) * channels + c];
        const [gx, gy] = [at(1, 0) - at(-1, 0), at(0, 1) - at(0, -1)];
        if (Math.sqrt(gx * gx + gy * gy) <= modulus[y * width + x]) continue;
        modulus[y * width + x] = Math.sqrt(gx * gx + gy * gy);
        angle[y * width + x] = (Math.atan2(gy, gx) + 2 * Math.PI) % (2 * Math.PI);
      }
    }
  }
  return { modulus, angle, width, height };
}

export function referenceHog(image, { cellSize, orientations: n, variant, bilinear }) {
  const { modulus, angle, width, height } = gradients(image);
  const [across, down] = [width, height].map((side) =>
    Math.floor((side + Math.floor(cellSize / 2)) / cellSize),
  );
  const cells = Array.from({ length: across * down }, () => new Float64Array(2 * n));
  const split = (u) => [
    [Math.floor(u), 1 - (u - Math.floor(u))],
    [Math.floor(u) + 1, u - Math.floor(u)],
  ];
  for (const [pixel, vote] of modulus.entries()) {
    const position = (angle[pixel] * n) / Math.PI;
    for (const [bin, share] of bilinear ? split(position) : [[nearestBin(position, n), 1]]) {
      for (const [x, shareX] of split(((pixel % width) + 0.5) / cellSize - 0.5)) {
        for (const [y, shareY] of split((Math.floor(pixel / width) + 0.5) / cellSize - 0.5)) {
          if (x >= 0 && x < across && y >= 0 && y < down)
            cells[y * across + x][bin % (2 * n)] += vote * share * shareX * shareY;
        }
      }
    }
  }
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const undirected = (h) => Array.from({ length: n }, (_, k) => h[k] + h[k + n]);
  const clamp = (at, size) => Math.max(0, Math.min(size - 1, at));
  const energy = (x, y) =>
    sum(undirected(cells[clamp(y, down) * across + clamp(x, across)]).map((u) => u * u));
  const features = cells.map((h, cell) => {
    const [x, y] = [cell % across, Math.floor(cell / across)];
    const blocks = [
      [-1, -1],
      [1, -1],
      [-1, 1],
      [1, 1],
    ].map(([dx, dy]) => {
      const norm = Math.sqrt(
        energy(x, y) + energy(x + dx, y) + energy(x, y + dy) + energy(x + dx, y + dy) + 1e-4,
      );
      return (value) => Math.min(value / norm, 0.2);
    });
    if (variant === "dalal-triggs") return blocks.flatMap((clip) => undirected(h).map(clip));
    return [
      ...[...h, ...undirected(h)].map((value) => sum(blocks.map((clip) => clip(value))) / 2),
      ...blocks.map((clip) => sum(undirected(h).map(clip)) / Math.sqrt(18)),
    ];
  });
  return features[0].flatMap((_, component) => features.map((cell) => cell[component]));
}
