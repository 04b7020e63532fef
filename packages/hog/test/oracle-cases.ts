// The inputs whose results from native VLFeat are kept in recorded.json.
import { drawImage, noiseImage, photo, tileImage } from "@vl/fixtures";

const patch = tileImage(await photo("astronaut.png"), 27, 18, 200, 90);
export const stripes = (dx, dy) =>
  drawImage(13, 11, (x, y) => [0, 90, 255, 40, 7][(dx * x + dy * y + 50) % 5]);

export const imageCases = {
  "colour patch": [patch, {}],
  "colour patch, Dalal-Triggs": [patch, { variant: "dalal-triggs", cellSize: 7, orientations: 5 }],
  "colour patch, bilinear": [patch, { bilinear: true }],
  "grey noise, 21 orientations": [noiseImage(14, 9, 1), { cellSize: 5, orientations: 21 }],
};
for (const [name, dx, dy] of [
  ["vertical", 1, 0],
  ["horizontal", 0, 1],
  ["diagonal", 1, 1],
  ["antidiagonal", 1, -1],
]) {
  for (const orientations of [1, 2, 6, 9])
    imageCases[`${name} stripes, n ${orientations}`] = [stripes(dx, dy), { orientations }];
}

const ANGLES = [Math.PI, -Math.PI, 0, 2 * Math.PI, Math.PI / 2, 100.3, -1000.7, 54321];
const field = {
  modulus: Float32Array.from(noiseImage(11, 9, 2).data, (v) => v - 20),
  angle: Float32Array.from({ length: 99 }, (_, i) => ANGLES[i % ANGLES.length]),
  width: 11,
  height: 9,
};
export const polarCases = {
  "directed field": [field, { cellSize: 5 }],
  "undirected field": [field, { cellSize: 5, directed: false, orientations: 4 }],
};

export const renderCases = { "two glyphs": [noiseImage(16, 8, 3), {}] };
