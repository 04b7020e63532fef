// Pairs that are hard to align, or that must be refused, made from the bundled photos.
import { Random } from "@vl/core";
import { resize } from "@vl/core/image";
import { drawImage, grayPhoto, maxDifference } from "@vl/fixtures";
import { transformPoints, warpImage } from "@vl/geometry";

export const SIZE = { width: 360, height: 270 };
const { width, height } = SIZE;

export const scene = async (name) => resize(await grayPhoto(name), SIZE);
export const mapped = (image, valueAt, Type = Uint8ClampedArray) => ({
  ...image,
  data: Type.from(image.data, (value, at) => valueAt(value, at % image.width, Math.floor(at / image.width))),
});

/** A rotation and a scale about the frame's centre, and then a shift. */
export function motion(degrees, scale = 1, x = 9, y = -6) {
  const cos = scale * Math.cos((degrees * Math.PI) / 180);
  const sin = scale * Math.sin((degrees * Math.PI) / 180);
  return [
    [cos, -sin, x + (width * (1 - cos) + height * sin) / 2],
    [sin, cos, y + (height * (1 - cos) - width * sin) / 2],
    [0, 0, 1],
  ];
}

export const moved = (image, matrix, fill = 110) => warpImage(image, matrix, { ...SIZE, fill });

/** The largest error at four points around the frame's middle. */
export function missOf(alignment, truth) {
  const points = [100, 260].flatMap((x) => [75, 195].map((y) => [x, y]));
  return maxDifference(transformPoints(alignment.matrix, points).data, transformPoints(truth, points).data);
}

/** Black and white blocks, like small print. */
const print = (x, y) => ((Math.imul((x >> 2) * 131 + (y >> 2) + 7, 2654435761) >>> 13) % 7 < 3 ? 255 : 0);
const printedWhere = (isCovered) => (image) =>
  mapped(image, (value, x, y) => (isCovered(x, y) ? print(x, y) : value));

export const OVERLAYS = {
  bar: printedWhere((_, y) => y >= height - 30),
  logo: printedWhere((x, y) => x > 250 && y < 70),
  watermark: printedWhere((x, y) => Math.abs(x - 180) < 110 && Math.abs(y - 135) < 20),
  frame: printedWhere((x, y) => Math.min(x, y, width - 1 - x, height - 1 - y) < 20),
  aperture: (image) =>
    mapped(image, (value, x, y) => (Math.hypot(x - 180, y - 135) < 125 ? 80 + value / 3 : 0)),
};

/** Faint stars on a noisy sky. The stars and the camera's hot pixels follow `seed`, and the noise `exposure`. */
export function starField(seed, matrix, exposure) {
  const sky = new Random(seed);
  const noise = new Random(exposure);
  const { data } = drawImage(width, height, () => 0);
  const light = Float64Array.from(data, () => 800 + 60 * (noise.real2() + noise.real2()));
  for (let star = 0; star < 60; star++) {
    const [x, y] = transformPoints(matrix, [[width * sky.real2(), height * sky.real2()]]).data;
    const peak = 300 + 5000 * sky.real2() ** 5;
    for (let row = Math.max(0, Math.round(y) - 5); row < Math.min(height, y + 5); row++)
      for (let column = Math.max(0, Math.round(x) - 5); column < Math.min(width, x + 5); column++)
        light[row * width + column] += peak * Math.exp(-((column - x) ** 2 + (row - y) ** 2) / 3);
  }
  for (let hot = 0; hot < 25; hot++) light[sky.index(light.length)] = 65535;
  return { ...SIZE, data: Uint16Array.from(light) };
}
