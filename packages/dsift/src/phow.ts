import type { Image } from "@vl/core";
import {
  allocate,
  checkImage,
  checkMemory,
  checkOptionNames,
  checkSamples,
  choiceOption,
  integerOption,
  MAX_SAMPLE,
  numberOption,
  reject,
} from "@vl/core/authoring";
import { planesOf } from "./channels";
import { dsift } from "./dsift";
import { kernel } from "./generated/kernel";
import { layOutGrid } from "./grid";
import type { DsiftOptions, PhowColor, PhowFeatures, PhowOptions } from "./types";

const COLORS = ["gray", "rgb", "hsv", "opponent"] as const;
const CELLS_PER_DEVIATION = 1 / 6;
const WINDOW_SIZE = 1.5;
const DESCRIPTOR = 128;
const LARGEST_SIZE = 4096;

function gaussianTaps(deviation: number): Float32Array {
  const radius = Math.ceil(4 * deviation);
  const taps = Array.from({ length: 2 * radius + 1 }, (_, tap) =>
    Math.exp(-(((tap - radius) / deviation) ** 2) / 2),
  );
  const sum = taps.reduce((total, tap) => total + tap);
  return Float32Array.from(taps, (tap) => tap / sum);
}

function blurred(plane: Float32Array, { width, height }: Image, deviation: number): Image {
  const taps = gaussianTaps(deviation);
  return kernel.run(`phow on ${width} × ${height} pixels`, (arena) => {
    const source = arena.put(plane);
    const target = arena.exports.blurPlane(source, width, height, arena.put(taps), taps.length >> 1);
    return { data: arena.view(Float32Array, target, plane.length).slice(), width, height };
  });
}

function contrastOf(norms: Float32Array[], color: PhowColor, row: number): number {
  if (color === "rgb") return (norms[0][row] + norms[1][row] + norms[2][row]) / 3;
  return norms[color === "hsv" ? 2 : 0][row];
}

/** Larger cells start nearer to the corner, so that sizes share their centres. */
function gridsOf(
  { width, height }: Image,
  { sizes = [4, 6, 8, 10], step = 2 }: PhowOptions,
): (DsiftOptions & { binSize: number })[] {
  if (!Array.isArray(sizes) || sizes.length === 0)
    reject("INVALID_OPTION", "sizes", "an array of cell sizes", sizes);
  const checked = Array.from(sizes, (size, at) => integerOption(`sizes[${at}]`, size, 1, LARGEST_SIZE));
  const largest = Math.max(...checked);
  return checked.map((binSize) => {
    const start = Math.floor(1.5 * (largest - binSize));
    return {
      binSize,
      step,
      window: "flat",
      windowSize: WINDOW_SIZE,
      bounds: { min: [start, start], max: [width, height] },
    };
  });
}

/**
 * Dense SIFT at several sizes, each on a suitably smoothed image, in grey or in colour (Bosch et al. 2007).
 * @example const { descriptors } = phow(image, { step: 4, color: "opponent" });
 */
export function phow(input: Image, options: PhowOptions = {}): PhowFeatures {
  const image = checkImage("image", input);
  checkOptionNames(options, ["sizes", "step", "color", "contrastThreshold"]);
  const color = choiceOption("color", options.color ?? "gray", COLORS);
  const threshold = numberOption("contrastThreshold", options.contrastThreshold ?? 0.005, 0);
  const grids = gridsOf(image, options);
  const rows = grids
    .map((grid) => layOutGrid(image, grid))
    .reduce((sum, { x, y }) => sum + x.count * y.count, 0);
  const cols = DESCRIPTOR * (color === "gray" ? 1 : 3);
  checkMemory(
    `phow on ${image.width} × ${image.height} pixels, which gives ${rows} descriptors,`,
    rows * (cols + 32) + 24 * image.width * image.height,
  );
  if (image.data.BYTES_PER_ELEMENT > 2)
    checkSamples("image.data", image.data, image.width, MAX_SAMPLE / 2, image.channels);

  const planes = planesOf(image, color);
  const frames = allocate(Float64Array, 4 * rows);
  const descriptors = allocate(Uint8Array, rows * cols).fill(0);
  let next = 0;
  for (const grid of grids) {
    const described = planes.map((plane) =>
      dsift(blurred(plane, image, grid.binSize * CELLS_PER_DEVIATION), grid),
    );
    const norms = described.map((each) => each.norms);
    const centres = described[0].frames.data;
    for (let row = 0; row < norms[0].length; row++, next++) {
      frames.set([centres[2 * row], centres[2 * row + 1], norms[0][row], grid.binSize], 4 * next);
      if (contrastOf(norms, color, row) < threshold) continue;
      for (const [
        channel,
        {
          descriptors: { data },
        },
      ] of described.entries())
        descriptors.set(
          data.subarray(row * DESCRIPTOR, (row + 1) * DESCRIPTOR),
          next * cols + channel * DESCRIPTOR,
        );
    }
  }
  return { frames: { data: frames, rows, cols: 4 }, descriptors: { data: descriptors, rows, cols } };
}
