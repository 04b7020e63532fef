// Describes elliptical regions on patches in which they are round, so that a slanted view changes little.
import type { Image } from "@vl/core";
import {
  allocate,
  checkImage,
  checkOptionNames,
  grayRows,
  lengthOf,
  newPlane,
  numberOption,
  paddedPlaneRow,
  reject,
  type Size,
} from "@vl/core/authoring";
import { describeAll, fieldOf, gather, rowsOf, SOURCE } from "./features";
import { blurRows, type RegionsKernelArena, regionsKernel, samplePatch } from "./generated/kernel";
import { readOptions } from "./options";
import { gaussianTaps } from "./schedule";
import type { DescribedRegions, DescribeRegionsOptions, EllipticalRegion } from "./types";

const PATCH_SIDE = 48;
const CENTRE = (PATCH_SIDE - 1) / 2;
// In the patch: the radius of the described circle, the scale of the frame that covers it, and the blur.
const PATCH_RADIUS = 16;
const FRAME_SCALE = 2.6;
const PATCH_BLUR = 0.9;
// The variance of one pixel, which keeps a region one pixel thick from having no width.
const LEAST_VARIANCE = 1 / 12;
const MAX_COORDINATE = 1e15;

/** The symmetric matrix xx, xy, yy that takes the unit circle to a region's ellipse, whose radii are 2 deviations. */
function shapeOf(region: EllipticalRegion, index: number): number[] {
  const areNumbers = (values: unknown, length: number): boolean =>
    Object(values).length === length &&
    Array.from(values as number[]).every(
      (value) => typeof value === "number" && Math.abs(value) <= MAX_COORDINATE,
    );
  const { mean, covariance } = Object(region);
  if (!areNumbers(mean, 2)) reject("INVALID_INPUT", `regions[${index}].mean`, "a finite [x, y]", mean);
  const [xx, xy, yy] = areNumbers(covariance, 3) ? covariance : [-1];
  if (!(xx >= 0 && yy >= 0 && xy * xy <= xx * yy * (1 + 1e-6) + 1e-9))
    reject("INVALID_INPUT", `regions[${index}].covariance`, "the [xx, xy, yy] of an ellipse", covariance);
  const a = xx + LEAST_VARIANCE;
  const c = yy + LEAST_VARIANCE;
  const root = Math.sqrt(Math.max(LEAST_VARIANCE ** 2, a * c - xy * xy));
  return [a + root, xy, c + root].map((value) => (2 * value) / Math.sqrt(a + c + 2 * root));
}

/** The grey image, and its halvings down to one pixel. */
function putPyramid(arena: RegionsKernelArena, image: Required<Image>): (Size & { image: number })[] {
  const write = grayRows(arena, image);
  const pyramid: (Size & { image: number })[] = [];
  for (let { width, height } = image; ; [width, height] = [Math.ceil(width / 2), Math.ceil(height / 2)]) {
    const address = arena.reserve(4 * (width * (height + 1) + 4));
    const above = pyramid.at(-1);
    if (above) arena.exports.halve(above.image, above.width, above.height, address);
    else for (let y = 0; y < height; y++) write(y, address + 4 * y * width);
    arena.view(Float32Array, address + 4 * width * height, width + 4).fill(0);
    pyramid.push({ image: address, width, height });
    if (width * height === 1) return pyramid;
  }
}

/**
 * Describes regions, such as MSER's, so that they match across steep changes of viewpoint. Each gives a row for
 * each of its 0 to 4 dominant directions.
 * @example const { descriptors } = describeRegions(image, mser(image, { minPixels: 30 }).regions, { root: true });
 */
export function describeRegions(
  input: Image,
  regions: readonly EllipticalRegion[],
  options: DescribeRegionsOptions = {},
): DescribedRegions {
  const image = checkImage("image", input);
  if (!Array.isArray(regions))
    reject("INVALID_INPUT", "regions", "an array of { mean, covariance }", regions);
  checkOptionNames(options, ["root", "extent", "normThreshold", "windowSize"]);
  const { extent = 3, ...rest } = options;
  const zoom = numberOption("extent", extent, 0.1, 100) / PATCH_RADIUS;
  const settings = { ...readOptions(rest, image), orient: true };
  const ellipses = Array.from(regions, shapeOf);

  const rows = regionsKernel.run(`describeRegions on ${image.width} × ${image.height} pixels`, (arena) => {
    const pyramid = putPyramid(arena, image);
    const rowBytes = paddedPlaneRow(PATCH_SIDE);
    const source = newPlane(arena, PATCH_SIDE, PATCH_SIDE, 1 * rowBytes);
    const target = newPlane(arena, PATCH_SIDE, PATCH_SIDE, 1 * rowBytes);
    const gradient = newPlane(arena, PATCH_SIDE, PATCH_SIDE, 2 * rowBytes);
    const level = arena.exports.newLevel(PATCH_SIDE, PATCH_SIDE, target, gradient, rowBytes);
    const taps = gaussianTaps(PATCH_BLUR);
    const tapsX = arena.put(taps);
    const radiusX = taps.length >> 1;
    const blur = {
      source,
      target,
      width: PATCH_SIDE,
      height: PATCH_SIDE,
      channels: 1,
      tapsX,
      radiusX,
      tapsY: tapsX,
      radiusY: radiusX,
      from: 0,
      to: PATCH_SIDE,
    };
    const batches = ellipses.map(([xx, xy, yy], index) => {
      // The coarsest copy on which a step along the longer axis is still about a pixel.
      const longStep = zoom * ((xx + yy) / 2 + lengthOf((xx - yy) / 2, xy));
      const octave = Math.max(0, Math.min(pyramid.length - 1, Math.floor(Math.log2(longStep))));
      const xu = (xx * zoom) / 2 ** octave;
      const xv = (xy * zoom) / 2 ** octave;
      const yv = (yy * zoom) / 2 ** octave;
      const [x, y] = Array.from(
        regions[index].mean as number[],
        (value) => (value + 0.5) / 2 ** octave - 0.5,
      );
      const { image: pixels, width, height } = pyramid[octave];
      samplePatch(arena, {
        level,
        patch: source,
        image: pixels,
        width,
        height,
        x: x - (xu + xv) * CENTRE,
        y: y - (xv + yv) * CENTRE,
        xu,
        xv,
        yu: xv,
        yv,
      });
      blurRows(arena, blur);
      return describeAll(
        arena,
        level,
        [
          {
            x: CENTRE,
            y: CENTRE,
            scale: FRAME_SCALE,
            angle: 0,
            octave: 0,
            level: 0,
            source: index,
            contrast: 0,
          },
        ],
        settings,
      );
    });
    return rowsOf(batches);
  });

  const { frames, descriptors } = gather<Uint8Array<ArrayBuffer>>(rows, settings);
  const shapes = allocate(Float64Array, 4 * rows.length);
  const sources = allocate(Uint32Array, rows.length);
  for (const [at, row] of rows.entries()) {
    sources[at] = fieldOf(row, SOURCE);
    const [xx, xy, yy] = ellipses[sources[at]];
    const cos = Math.cos(frames.data[4 * at + 3]);
    const sin = Math.sin(frames.data[4 * at + 3]);
    const shape = [xx * cos + xy * sin, xy * cos - xx * sin, xy * cos + yy * sin, yy * cos - xy * sin];
    const angle = Math.atan2(shape[2], shape[0]);
    const { mean } = regions[sources[at]];
    frames.data.set(
      [
        mean[0],
        mean[1],
        FRAME_SCALE * zoom * Math.sqrt(xx * yy - xy * xy),
        angle < 0 ? angle + 2 * Math.PI : angle,
      ],
      4 * at,
    );
    shapes.set(shape, 4 * at);
  }
  return { frames, shapes: { data: shapes, rows: rows.length, cols: 4 }, descriptors, sources };
}
