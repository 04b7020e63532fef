import { reject } from "../errors";
import { allocate, allocateCopy } from "../memory";
import { checkOptionNames, choiceOption, numberOption, pairOption } from "../options";
import type { Image, Samples } from "../types";
import { checkFloatInput, type FloatImage, floatImage } from "./input";

/** The options of `distanceTransform`. */
export interface DistanceTransformOptions {
  /** The cost of a squared pixel of distance: a number or `[x, y]`. Default 1. */
  weight?: number | readonly [x: number, y: number];
  /** Shifts the cheapest position: a number or `[x, y]`. Default 0. */
  offset?: number | readonly [x: number, y: number];
  /** Default `"both"`. */
  axis?: "x" | "y" | "both";
}

/** For each position, the source u that minimises costs[u] + weight × (position − u − offset)², by the lower envelope. */
function findSources(costs: Float64Array, weight: number, offset: number): Uint32Array {
  const members: number[] = [];
  const starts: number[] = [];
  const crossing = (u: number, v: number): number =>
    (costs[u] === costs[v] ? 0 : (costs[u] - costs[v]) / (2 * weight * (u - v))) + (u + v) / 2 + offset;
  for (let u = 0; u < costs.length; u++) {
    let start = -Infinity;
    while (members.length > 0) {
      start = crossing(u, members[members.length - 1]);
      if (start > starts[starts.length - 1]) break;
      members.pop();
      starts.pop();
      start = -Infinity;
    }
    if (start === Infinity) continue;
    members.push(u);
    starts.push(start);
  }
  const sources = new Uint32Array(costs.length);
  for (let position = 0, member = 0; position < costs.length; position++) {
    while (starts[member + 1] <= position) member++;
    sources[position] = members[member];
  }
  return sources;
}

/**
 * At each pixel, the least over all pixels of their value plus the weighted squared distance, and in
 * `sources` the index of the pixel that gave it. With 0 on a shape and `Infinity` elsewhere, that is the
 * squared distance to the shape. The later pixel wins a tie.
 */
export function distanceTransform<T extends Samples>(
  image: Image<T>,
  options: DistanceTransformOptions = {},
): FloatImage<T> & { sources: Uint32Array<ArrayBuffer> } {
  const { data, width, height, channels, isDouble, Type } = checkFloatInput(image, true);
  if (channels > 1) reject("INVALID_INPUT", "image.channels", "1", channels);
  const bad = data.findIndex((value) => !(value > -Infinity));
  if (bad >= 0)
    reject(
      "INVALID_INPUT",
      `image.data at x ${bad % width}, y ${Math.floor(bad / width)}`,
      "finite or Infinity",
      data[bad],
    );
  checkOptionNames(options, ["weight", "offset", "axis"]);
  const { weight = 1, offset = 0, axis = "both" } = options;
  const weights = pairOption("weight", weight, (name, value) => numberOption(name, value, 0));
  const offsets = pairOption("offset", offset, (name, value) => numberOption(name, value, -Number.MAX_VALUE));
  choiceOption("axis", axis, ["x", "y", "both"]);

  const costs = allocateCopy(Type, data);
  const sources = allocate(Uint32Array, data.length);
  for (let pixel = 0; pixel < sources.length; pixel++) sources[pixel] = pixel;
  const transformLines = (
    index: number,
    length: number,
    step: number,
    count: number,
    lineStep: number,
  ): void => {
    const line = new Float64Array(length);
    const labels = new Uint32Array(length);
    // So small a weight only breaks ties between equal values.
    const choosing = weights[index] > (isDouble ? Number.EPSILON : 2 ** -23) ? weights[index] : 0;
    for (let first = 0; first < count * lineStep; first += lineStep) {
      for (let u = 0; u < length; u++)
        [line[u], labels[u]] = [costs[first + u * step], sources[first + u * step]];
      for (const [position, u] of findSources(line, choosing, offsets[index]).entries()) {
        costs[first + position * step] = line[u] + weights[index] * (position - u - offsets[index]) ** 2;
        sources[first + position * step] = labels[u];
      }
    }
  };
  if (axis !== "y") transformLines(0, width, 1, height, width);
  if (axis !== "x") transformLines(1, height, width, width, 1);
  return { ...floatImage<T>(costs, width, height, 1), sources };
}
