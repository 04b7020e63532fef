import type { Image } from "@vl/core";
import { checkOptionNames, choiceOption, integerOption, positiveOption, reject } from "@vl/core/authoring";
import type { DsiftOptions, Pair } from "./types";

/** The grid along x or along y. */
export interface Axis {
  cells: number;
  binSize: number;
  step: number;
  /** The first origin, and how many there are. */
  first: number;
  count: number;
}

export interface Grid {
  x: Axis;
  y: Axis;
  orientations: number;
  isFlat: boolean;
  windowSize: number;
}

const MAX_SIZE = 65536;

function pairOption(name: string, value: unknown, min: number, max?: number): Pair {
  if (!Array.isArray(value) || value.length !== 2) reject("INVALID_OPTION", name, "[x, y]", value);
  return [integerOption(`${name}[0]`, value[0], min, max), integerOption(`${name}[1]`, value[1], min, max)];
}

function sizeOption(name: string, value: unknown): Pair {
  return pairOption(
    name,
    Array.isArray(value) ? value : Array(2).fill(integerOption(name, value, 1, MAX_SIZE)),
    1,
    MAX_SIZE,
  );
}

export function layOutGrid({ width, height }: Image, options: DsiftOptions): Grid {
  checkOptionNames(options, ["step", "binSize", "bounds", "geometry", "window", "windowSize"]);
  const { step = 1, binSize = 3, bounds = { min: [0, 0], max: [width, height] }, geometry = {} } = options;
  const { window = "gaussian", windowSize = 2 } = options;
  checkOptionNames(bounds, ["min", "max"], "bounds");
  checkOptionNames(geometry, ["x", "y", "orientations"], "geometry");
  const [steps, binSizes] = [sizeOption("step", step), sizeOption("binSize", binSize)];
  const [min, max] = (["min", "max"] as const).map((end) =>
    pairOption(`bounds.${end}`, bounds[end], Number.MIN_SAFE_INTEGER),
  );
  const { x: across = 4, y: down = 4, orientations = 8 } = geometry;
  const axis = (index: 0 | 1, name: string, count: number, size: number): Axis => {
    const cells = integerOption(name, count, 1, MAX_SIZE);
    const first = Math.max(0, min[index]);
    const room = Math.min(size - 1, max[index]) - first - (cells - 1) * binSizes[index];
    return {
      cells,
      binSize: binSizes[index],
      step: steps[index],
      first,
      count: Math.max(0, Math.floor(room / steps[index]) + 1),
    };
  };
  return {
    x: axis(0, "geometry.x", across, width),
    y: axis(1, "geometry.y", down, height),
    orientations: integerOption("geometry.orientations", orientations, 1, MAX_SIZE),
    isFlat: choiceOption("window", window, ["gaussian", "flat"]) === "flat",
    windowSize: positiveOption("windowSize", windowSize),
  };
}
