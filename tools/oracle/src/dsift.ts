import type { Image } from "@vl/core";
import { native, readArray, Struct } from "./native";

const FILTER = new Struct({
  width: "int",
  height: "int",
  stepX: "int",
  stepY: "int",
  minX: "int",
  minY: "int",
  maxX: "int",
  maxY: "int",
  orientations: "int",
  cellsX: "int",
  cellsY: "int",
  binX: "int",
  binY: "int",
  isFlat: "int",
  windowSize: "double",
  count: "int",
  dimension: "int",
  frames: "void *",
  descriptors: "void *",
});

type Pair = readonly [number, number];

export interface NativeDsiftOptions {
  step?: number | Pair;
  binSize?: number | Pair;
  bounds?: { min: Pair; max: Pair };
  geometry?: { x: number; y: number; orientations: number };
  window?: "gaussian" | "flat";
  windowSize?: number;
}

export interface NativeDsift {
  /** For each frame: x, y, a field that VLFeat never sets, and the norm. */
  keypoints: Float64Array;
  descriptors: Float32Array;
}

export function nativeDsift(
  { data, width, height }: Image<Float32Array>,
  options: NativeDsiftOptions = {},
  wantsResults = true,
): NativeDsift {
  const {
    step = 1,
    binSize = 3,
    bounds = { min: [0, 0], max: [width - 1, height - 1] },
    windowSize = 2,
  } = options;
  const { x: cellsX, y: cellsY, orientations } = options.geometry ?? { x: 4, y: 4, orientations: 8 };
  const [stepX, stepY] = typeof step === "number" ? [step, step] : step;
  const [binX, binY] = typeof binSize === "number" ? [binSize, binSize] : binSize;
  const [minX, minY] = bounds.min;
  const [maxX, maxY] = bounds.max;
  const filter = native("void *vl_dsift_new(int, int)")(width, height);
  const isFlat = Number(options.window === "flat");
  FILTER.set(filter, {
    stepX,
    stepY,
    minX,
    minY,
    maxX,
    maxY,
    orientations,
    cellsX,
    cellsY,
    binX,
    binY,
    isFlat,
    windowSize,
  });
  native("void _vl_dsift_update_buffers(void *)")(filter);
  native("void vl_dsift_process(void *, const float *)")(filter, data);
  const count = wantsResults ? FILTER.get(filter, "count") : 0;
  const result = {
    keypoints: readArray(Float64Array, FILTER.get(filter, "frames"), 4 * count),
    descriptors: readArray(
      Float32Array,
      FILTER.get(filter, "descriptors"),
      count * FILTER.get(filter, "dimension"),
    ),
  };
  native("void vl_dsift_delete(void *)")(filter);
  return result;
}
