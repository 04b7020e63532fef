import type { Image } from "@vl/core";
import {
  booleanOption,
  checkOptionNames,
  choiceOption,
  integerOption,
  pairOption,
  positiveOption,
} from "@vl/core/authoring";
import type { DsiftOptions } from "./types";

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
  isRoot: boolean;
}

const MAX_SIZE = 65536;

function sizeOption(name: string, value: unknown): number {
  return integerOption(name, value, 1, MAX_SIZE);
}

function positionOption(name: string, value: unknown): number {
  return integerOption(name, value, Number.MIN_SAFE_INTEGER);
}

export function layOutGrid({ width, height }: Image, options: DsiftOptions): Grid {
  checkOptionNames(options, ["step", "binSize", "bounds", "geometry", "window", "windowSize", "root"]);
  const { step = 1, binSize = 3, bounds = { min: [0, 0], max: [width, height] }, geometry = {} } = options;
  const { window = "gaussian", windowSize = 2 } = options;
  checkOptionNames(bounds, ["min", "max"], "bounds");
  checkOptionNames(geometry, ["x", "y", "orientations"], "geometry");
  const steps = pairOption("step", step, sizeOption);
  const binSizes = pairOption("binSize", binSize, sizeOption);
  const min = pairOption("bounds.min", bounds.min, positionOption);
  const max = pairOption("bounds.max", bounds.max, positionOption);
  const { x: across = 4, y: down = 4, orientations = 8 } = geometry;
  const axis = (index: 0 | 1, name: string, count: number, size: number): Axis => {
    const cells = sizeOption(name, count);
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
    orientations: sizeOption("geometry.orientations", orientations),
    isFlat: choiceOption("window", window, ["gaussian", "flat"]) === "flat",
    windowSize: positiveOption("windowSize", windowSize),
    isRoot: booleanOption("root", options.root ?? false),
  };
}
